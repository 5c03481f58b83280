import {
  buildHeader,
  FormatError,
  headerLine,
  isJsonObject,
  type JsonObject,
  type JsonValue,
} from '@baler/manifest';
import { type Base, loadWorkflow, readableHeader, type Workflow } from '@baler/registry';
import { PackagingError } from '@baler/store';
import { crateOptions } from '../crate-step/crate-step.ts';
import { type Packing, sourceOf } from '../packing/packing.ts';
import { loadMetadata } from '../request/load-metadata.ts';

export interface Prepared {
  readonly header: JsonObject;
  readonly workflow: Workflow;
}

/** Builds the manifest's header and refuses whatever can be refused before the folder is listed. */
export async function prepare(packing: Packing, base: Base): Promise<Prepared> {
  const { request, target, store, signal } = packing;
  const metadata = await headerMetadata(packing, base);
  const workflow = await loadWorkflow(store, target.registry, request.workflow, signal);
  const message = request.commitMessage;
  const header = buildHeader({ metadata, workflow: workflow.stamp, message });
  refuseOversized(header);
  const awaitsMetadata = crateOptions(packing, header)?.summary;
  workflow.checkPackage({ name: target.name, message, metadata, awaitsMetadata });
  return { header, workflow };
}

function refuseOversized(header: JsonObject): void {
  try {
    headerLine(header);
  } catch (cause) {
    if (!(cause instanceof FormatError)) throw cause;
    throw new PackagingError(cause.kind === 'limit' ? 'LimitExceeded' : 'InvalidMetadata', cause.message, {
      cause,
    });
  }
}

/** The request's own metadata, with what its source adds and what it keeps from the folder's previous revision. */
async function headerMetadata(packing: Packing, base: Base): Promise<JsonObject | undefined> {
  const own = await loadMetadata(packing.request, packing.target, packing.store, packing.signal);
  const extra = [...(await keptMetadata(packing, base)), ...(packing.request.addedMetadata ?? [])];
  return extra.length === 0 ? own : new Map([...(own ?? []), ...extra]);
}

async function keptMetadata(packing: Packing, { head, latest }: Base): Promise<[string, JsonValue][]> {
  const keys = packing.request.keptMetadataKeys ?? [];
  if (keys.length === 0 || latest === undefined || head?.value.source !== sourceOf(packing)) return [];
  const previous = (await readableHeader(packing, packing.target.registry, latest))?.get('user_meta') ?? null;
  return isJsonObject(previous) ? [...previous].filter(([key]) => keys.includes(key)) : [];
}
