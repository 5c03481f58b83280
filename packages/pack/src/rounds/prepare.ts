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
import { type KeptEdits, keptEdits } from '../kept-edits/kept-edits.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { loadMetadata } from '../request/load-metadata.ts';

export interface Prepared {
  readonly header: JsonObject;
  readonly workflow: Workflow;
  readonly kept: KeptEdits;
  /** For a job that builds on `latest`. */
  readonly latestHeader: JsonObject | undefined;
}

/** Builds the manifest's header and refuses whatever can be refused before the folder is listed. */
export async function prepare(packing: Packing, base: Base): Promise<Prepared> {
  const { request, target, store, signal } = packing;
  const own = await loadMetadata(request, target, store, signal);
  const [kept, latestHeader] = await together(keptEdits(packing, base, own), headerToBuildOn(packing, base));
  const metadata = withKeyEdits(folderMetadata(packing, base, own, latestHeader), kept.metadata);
  const workflow = await loadWorkflow(store, target.registry, request.workflow, signal);
  const message = request.commitMessage;
  const header = checkedHeader(buildHeader({ metadata, workflow: workflow.stamp, message }));
  const awaitsMetadata = crateOptions(packing, header)?.summary;
  workflow.checkPackage({ name: target.name, message, metadata, awaitsMetadata });
  return { header, workflow, kept, latestHeader };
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
