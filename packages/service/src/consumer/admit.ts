import { fromPlainJson } from '@baler/manifest';
import type { PackagingRequest } from '@baler/pack';
import { displayFolder, type Folder, folderPrefixOf, type ObjectRef, quote } from '@baler/store';
import { formDecoded } from '../events/event-key.ts';
import type { JobRecord, Trigger } from '../jobs/job-record.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import type { Opening } from '../sources/inbound.ts';
import { requestBody } from '../sources/request-defaults.ts';
import type { CrateSourceSettings, SourceName, SourceSettings } from '../sources/source-settings.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import { readSources } from '../stack/stored-sources.ts';
import { activeWatches, watchOver } from '../stack/stored-watches.ts';
import { isFromWatch } from '../watches/rules.ts';

export type Admission =
  | { readonly kind: 'admitted'; readonly request: string; readonly settleSeconds: number }
  | { readonly kind: 'ignored'; readonly reason: string };

/** Decides, by today's settings, what request a job's message stands for. */
export async function admit(stack: RunningStack, job: JobRecord, opening: Opening): Promise<Admission> {
  if (opening.kind === 'refused') throw opening.error;
  if (opening.kind === 'request') return { kind: 'admitted', request: job.body, settleSeconds: 0 };
  if (opening.kind === 'objects-ready') {
    if (isFromWatch(opening.trigger)) return admitWatchedFolder(stack, opening.folder);
    return { kind: 'admitted', request: requestBody(opening.folder, {}), settleSeconds: 0 };
  }

  const source: SourceName = opening.kind;
  const sources = await readSources(stack);
  const settings = sources[source];
  // A toggle stops new events, and not a job that was admitted before it.
  if (!settings.enabled && job.event_request === undefined) {
    return {
      kind: 'ignored',
      reason: `The ${source} source is off. Run "baler sources enable ${source}", then retry this job.`,
    };
  }
  const folder =
    opening.kind === 'ro-crate' ? await crateFolder(stack, job.id, opening.file) : opening.folder;
  const reason = outsidePrefixes(source, settings, folder);
  if (reason !== undefined) return { kind: 'ignored', reason };
  if (source === 'ro-crate') return admitCrate(stack, folder, sources[source]);
  return {
    kind: 'admitted',
    request: requestBody(folder, settings.defaults),
    settleSeconds: settings.settle_seconds,
  };
}

async function admitCrate(
  stack: RunningStack,
  folder: Folder,
  settings: CrateSourceSettings,
): Promise<Admission> {
  const { crateRequestDefaults, folderToPackage } = await import('../sources/crate-folder.ts');
  const packaged = await folderToPackage(stack.engine, folder, settings);
  if ('reason' in packaged) return { kind: 'ignored', reason: packaged.reason };
  const request = requestBody(packaged, crateRequestDefaults(settings));
  return { kind: 'admitted', request, settleSeconds: settings.settle_seconds };
}

/** One run can fire both built-in sources, so each owns one metadata key and keeps the other's. A watch keeps both. */
export function withTrigger(request: PackagingRequest, trigger: Trigger): PackagingRequest {
  if (isFromWatch(trigger)) return { ...request, keptMetadataKeys: ['omics', 'ro_crate'] };
  if (trigger.type === 'ro-crate') return { ...request, keptMetadataKeys: ['omics'] };
  if (trigger.type !== 'omics') return request;
  return {
    ...request,
    addedMetadata: new Map([['omics', fromPlainJson(trigger.run ?? {})]]),
    keptMetadataKeys: ['ro_crate'],
  };
}

function outsidePrefixes(source: SourceName, settings: SourceSettings, folder: Folder): string | undefined {
  const uri = displayFolder(folder);
  // A bare bucket is that bucket, and not every bucket whose name starts so.
  const covers = (prefix: string): boolean =>
    uri.startsWith(/^s3:\/\/[^/]+$/.test(prefix) ? `${prefix}/` : prefix);
  const ignored = settings.ignore_prefixes.find(covers);
  if (ignored !== undefined)
    return `The ${source} source ignores ${quote(ignored)}, and ${quote(uri)} is in there.`;
  if (settings.include_prefixes.length === 0 || settings.include_prefixes.some(covers)) return undefined;
  return `${quote(uri)} is under none of the prefixes that the ${source} source includes.`;
}

/** AWS does not say whether these events' keys are raw or form-encoded. Raw is likelier, so it is tried first. */
async function crateFolder(stack: RunningStack, jobId: string, file: ObjectRef): Promise<Folder> {
  const { store } = stack.engine;
  const decoded = formDecoded(file.key);
  let { key } = file;
  if (decoded !== key) {
    const isEncoded =
      !(await store.head(file)) && (await store.head({ ...file, key: decoded })) !== undefined;
    if (isEncoded) key = decoded;
    stack.log('info', 'event key resolved', { job_id: jobId, key_form: isEncoded ? 'decoded' : 'raw' });
  }
  return { bucket: file.bucket, prefix: folderPrefixOf(key) };
}

/** For Baler's own announcement. With no watch there are no ignore globs either, so nothing is packaged. */
export async function admitWatchedFolder(stack: RunningStack, folder: Folder): Promise<Admission> {
  const watch = watchOver(await activeWatches(stack), folder);
  if (watch && !watch.announce_only)
    return { kind: 'admitted', request: requestBody(folder, requestDefaultsOf(watch)), settleSeconds: 0 };
  const cause = watch
    ? `The watch on ${quote(watch.prefix)} only announces.`
    : `No watch of this stack covers ${quote(displayFolder(folder))}.`;
  return { kind: 'ignored', reason: `${cause} To package the folder, use "baler send".` };
}
