export { findRevisions, type Match } from './find.ts';
export type { FindQuery } from './query/query.ts';
export type { FoundRevision, IndexReport, SearchListeners, SearchProgress } from './reports.ts';
export { type IndexOptions, updateIndex } from './update-index.ts';
