import { buildHeader, type JsonObject } from '@baler/manifest';
import {
  type Base,
  checkedHeader,
  loadWorkflow,
  metadataOf,
  readableHeader,
  type Workflow,
  withKeyEdits,
} from '@baler/registry';
import { together } from '@baler/store';
import { crateOptions } from '../crate-step/crate-step.ts';
import { type Describers, loadFolderTable } from '../file-metadata/describe-files.ts';
import { type KeptEdits, keptEdits } from '../kept-edits/kept-edits.ts';
import type { MemberList } from '../members/members.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { loadMetadata } from '../request/load-metadata.ts';
import { resolveInFolder } from '../request/source-uri.ts';

export interface Prepared extends Describers {
  readonly header: JsonObject;
  readonly workflow: Workflow;
  readonly kept: KeptEdits;
  /** For a job that builds on `latest`. */
  readonly latestHeader: JsonObject | undefined;
}

/** Builds the manifest's header and refuses whatever can be refused before the folder is listed. */
export async function prepare(
  packing: Packing,
  base: Base,
  members: MemberList | undefined,
): Promise<Prepared> {
  const { request, target, store, signal } = packing;
  const [[own, fromRecipe], table] = await together(
    together(loadMetadata(request, target, store, signal), suppliedMetadata(packing)),
    loadFolderTable(packing),
  );
  const supplied = stacked(fromRecipe, members?.metadata);
  const [[kept, latestHeader], workflow] = await together(
    together(keptEdits(packing, base, own, supplied), headerToBuildOn(packing, base)),
    loadWorkflow(store, target.registry, request.workflow, signal),
  );
  const metadata = withKeyEdits(
    folderMetadata(packing, base, stacked(supplied, own), latestHeader),
    kept.metadata,
  );
  const message = request.commitMessage;
  const header = checkedHeader(buildHeader({ metadata, workflow: workflow.stamp, message }));
  const awaitsMetadata = crateOptions(packing, header)?.summary;
  workflow.checkPackage({ name: target.name, message, metadata, awaitsMetadata });
  return { header, workflow, kept, latestHeader, members, table };
}

async function suppliedMetadata({
  request,
  target,
  store,
  signal,
}: Packing): Promise<JsonObject | undefined> {
  const { metadata, metadataUri } = request.supplied ?? {};
  const metadataFile =
    metadataUri === undefined ? undefined : resolveInFolder('metadata_uri', metadataUri, target.folder);
  return loadMetadata({ ...request, metadata }, { metadataFile }, store, signal);
}

/** No metadata and `{}` hash differently, so nothing over nothing stays nothing. */
function stacked(beneath: JsonObject | undefined, above: JsonObject | undefined): JsonObject | undefined {
  return beneath && above ? new Map([...beneath, ...above]) : (above ?? beneath);
}

async function headerToBuildOn(packing: Packing, { latest }: Base): Promise<JsonObject | undefined> {
  const { request, target } = packing;
  const buildsOnLatest = request.keepEdits || request.keptMetadataKeys !== undefined;
  return buildsOnLatest && latest !== undefined
    ? readableHeader(packing, target.registry, latest)
    : undefined;
}

/** The request's own metadata, with what its source adds and what other sources added to the folder's last revision. */
function folderMetadata(
  packing: Packing,
  { head }: Base,
  own: JsonObject | undefined,
  latestHeader: JsonObject | undefined,
): JsonObject | undefined {
  const { keptMetadataKeys = [], addedMetadata = [] } = packing.request;
  const previous =
    latestHeader && head?.value.source === sourceOf(packing) ? metadataOf(latestHeader) : undefined;
  const extra = [
    ...[...(previous ?? [])].filter(([key]) => keptMetadataKeys.includes(key)),
    ...addedMetadata,
  ];
  return extra.length === 0 ? own : new Map([...(own ?? []), ...extra]);
}
