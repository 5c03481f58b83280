import { parseRegistry } from '@baler/registry';
import {
  type FindQuery,
  type FoundRevision,
  findRevisions,
  type IndexReport,
  type SearchListeners,
  type IndexOptions as UpdateOptions,
  updateIndex,
} from '@baler/registry/search';
import { collect } from '@baler/store';
import { type ReadOptions, reading, registryOf, streaming } from './calling.ts';

export interface FindOptions extends ReadOptions, FindQuery, SearchListeners {}

export interface IndexOptions extends ReadOptions, UpdateOptions {}

/** The revisions in a registry that meet every condition, newest first. It only reads. */
export function find(registry?: string, options: FindOptions = {}): AsyncIterable<FoundRevision> {
  return streaming(options, async function* (engine) {
    for await (const match of findRevisions(
      engine,
      parseRegistry(registry ?? registryOf(options)),
      options,
      options,
    ))
      yield { ...match, files: await collect(match.files) };
  });
}

/** Brings the index that makes `find` fast up to date. */
export function index(registry?: string, options: IndexOptions = {}): Promise<IndexReport> {
  return reading(options, (engine) =>
    updateIndex(engine, parseRegistry(registry ?? registryOf(options)), options),
  );
}
