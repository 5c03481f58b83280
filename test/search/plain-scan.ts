import { MANIFESTS, POINTERS, parseManifest, pinOf, topHashOf } from '../simulation/oracle/quilt-format.ts';
import type { Lab } from '../support/lab.ts';

// What `find` must answer, from every pointer and manifest. It shares no code with it, and knows only ASCII.

const same = (a, b) => `${a}`.toLowerCase() === `${b}`.toLowerCase();
const has = (text, fragment) => `${text}`.toLowerCase().includes(fragment.toLowerCase());
const isScalar = (value) => value !== null && typeof value !== 'object';
const leaves = (value) => (isScalar(value) ? [value] : Object.values(value ?? {}).flatMap(leaves));

function meets(metadata, condition) {
  const [, key, operator, operand] = /^([\w.]+)(=|~|>=|<)?(.*)$/.exec(condition);
  const values = key
    .split('.')
    .reduce((found, step) => found.flatMap((one) => one?.[step] ?? []), [metadata]);
  if (!operator) return values.length > 0;
  const tests = {
    '=': (value) => same(value, operand),
    '~': (value) => has(value, operand),
    '>=': (value) => Number(value) >= Number(operand),
    '<': (value) => Number(value) < Number(operand),
  };
  return values.filter(isScalar).some(tests[operator]);
}

function fileMeets(entry, { file, fileMeta, pins, hash }) {
  const { bucket, key } = pinOf(entry);
  return (
    (!file || entry.logical_key.endsWith(file.slice(1))) &&
    (!fileMeta || meets(entry.meta.user_meta, fileMeta)) &&
    (!pins || `s3://${bucket}/${key}`.startsWith(pins)) &&
    (!hash || entry.hash.value === hash)
  );
}

function soundManifest({ store, bucket }: Lab, topHash: string) {
  const text = store.text(bucket, MANIFESTS + topHash);
  if (!text?.startsWith('{"')) return undefined;
  const manifest = parseManifest(text);
  return topHashOf(manifest.header, manifest.entries) === topHash ? manifest : undefined;
}

export function pointersOf({ store, bucket }: Lab) {
  return store.keys(bucket, POINTERS).map((key) => {
    const [, name, tag] = /^(.+)\/([^/]+)$/.exec(key.slice(POINTERS.length));
    return { key, name, tag, topHash: store.text(bucket, key) };
  });
}

async function revisionsOf(lab: Lab, allRevisions: boolean) {
  const pointers = pointersOf(lab);
  const dated = pointers.filter(({ tag }) => tag !== 'latest').map((one) => ({ ...one, second: +one.tag }));
  const revisions = allRevisions ? [...dated] : [];
  for (const latest of pointers.filter(({ tag }) => tag === 'latest')) {
    const twin = dated.findLast(({ name, topHash }) => name === latest.name && topHash === latest.topHash);
    const { modifiedMs } = await lab.store.head({ bucket: lab.bucket, key: latest.key });
    if (!twin || !allRevisions) revisions.push(twin ?? { ...latest, second: modifiedMs / 1000 });
  }
  const order = (a, b) => Number(a > b) - Number(a < b);
  return revisions.sort(
    (a, b) => b.second - a.second || order(a.name, b.name) || order(a.topHash, b.topHash),
  );
}

export async function plainScan(lab: Lab, query) {
  const isAboutFiles = Boolean(query.file ?? query.fileMeta ?? query.pins ?? query.hash);
  return (await revisionsOf(lab, query.allRevisions)).flatMap(({ name, topHash, second }) => {
    const { header, entries } = soundManifest(lab, topHash) ?? {};
    if (!header) return [];
    const time = new Date(second * 1000).toISOString().replace('.000', '');
    const texts = [name, header.message ?? '', ...leaves(header.user_meta)];
    const files = isAboutFiles ? entries.filter((entry) => fileMeets(entry, query)) : [];
    const isMatch =
      texts.some((text) => has(text, query.text ?? '')) &&
      (!query.meta || meets(header.user_meta, query.meta)) &&
      (!query.since || time >= query.since) &&
      (!query.until || time <= query.until) &&
      (!isAboutFiles || files.length > 0);
    const keys = files.map(({ logical_key }) => logical_key);
    return isMatch ? [{ name, top_hash: topHash, time, message: header.message ?? null, files: keys }] : [];
  });
}
