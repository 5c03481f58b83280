import { SEARCH_INDEX_PREFIX } from '@baler/registry';
import { findRevisions, updateIndex } from '@baler/registry/search';
import { collect } from '@baler/store';
import { hashOf, MANIFESTS, POINTERS, topHashOf } from '../simulation/oracle/quilt-format.ts';
import { type Interceptor, intercepted } from '../support/intercept.ts';
import type { Lab } from '../support/lab.ts';

export const RECORD = `${SEARCH_INDEX_PREFIX}record/index.json`;

/** The matches, the warnings, and every call on the store. */
export async function search(lab: Lab, query = {}, through: Interceptor = (_call, proceed) => proceed()) {
  const [found, warnings, calls] = [[], [], []];
  const engine = intercepted(lab, (call, proceed) => {
    calls.push(call);
    return through(call, proceed);
  });
  const onWarning = (warning) => warnings.push(warning);
  for await (const { name, top_hash, time, message, files } of findRevisions(engine, lab.bucket, query, {
    onWarning,
  }))
    found.push({ name, top_hash, time, message, files: await collect(files) });
  return { found, warnings, calls, names: found.map(({ name }) => name) };
}

export function index(lab: Lab, { through, ...options }: { through?: Interceptor; rebuild?: boolean } = {}) {
  return updateIndex(through ? intercepted(lab, through) : lab.engine, lab.bucket, options);
}

/** The process dies before its call number `at`: that one and all later ones fail. */
export function dyingAt(at: number): Interceptor {
  let calls = 0;
  return (_call, proceed) => (++calls >= at ? Promise.reject(new Error('Killed.')) : proceed());
}

export function putManifest({ store, bucket }: Lab, topHash: string, header, entries) {
  store.put(
    bucket,
    MANIFESTS + topHash,
    [header, ...entries].map((line) => `${JSON.stringify(line)}\n`).join(''),
  );
}

/** Writes a revision as quilt3 does, with no head record. `files` maps each logical key to its metadata. */
export function pushLikeQuilt3(lab: Lab, name: string, { message = null, metadata, files = {} } = {}) {
  const header = { version: 'v0', message, ...(metadata && { user_meta: metadata }) };
  const entries = Object.entries(files).map(([key, meta]) => ({
    logical_key: key,
    physical_keys: [`s3://${lab.bucket}/pushed/${encodeURI(key)}?versionId=v1`],
    size: key.length,
    hash: { type: 'sha2-256-chunked', value: hashOf(key) },
    meta: meta ? { user_meta: meta } : {},
  }));
  const topHash = topHashOf(header, entries);
  putManifest(lab, topHash, header, entries);
  for (const tag of [Math.floor(lab.clock.nowMs() / 1000), 'latest'])
    lab.store.put(lab.bucket, `${POINTERS}${name}/${tag}`, topHash);
  return topHash;
}
