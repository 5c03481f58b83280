// Sorts the hashes of generated files, and then times `finish` alone. Takes a registry and a number of files.
import { createHash } from 'node:crypto';
import { createAwsEngine } from '@baler/aws/s3';
import { combineChunks } from '@baler/manifest';
import {
  createPacking,
  EMPTY_CENSUS,
  finish,
  hashRow,
  inManifestOrder,
  packageOf,
  parseRequest,
  prepare,
  resolveTarget,
} from '@baler/pack';
import { readBase } from '@baler/registry';
import { ExternalSort, type Scratch } from '@baler/store';
import {
  METADATA,
  PACKAGE_NAME,
  PREFIX,
  SMALL_BYTES,
  smallContent,
  smallKey,
  token,
} from '../rig/generated.ts';

const [registry] = process.argv.slice(2);
const entries = Number(process.argv[3]);
const engine = createAwsEngine();
const request = parseRequest(
  `{"source_prefix": "s3://${registry}/${PREFIX}", "package_name": "${PACKAGE_NAME}", "metadata": ${METADATA}}`,
);
const packing = createPacking(engine, {
  jobId: 'bench',
  rankMs: Date.now(),
  request,
  target: await resolveTarget(request, engine.store),
});

let scratchBytes = 0;
async function* counted(blocks: Iterable<string> | AsyncIterable<string>): AsyncGenerator<string> {
  for await (const block of blocks) {
    scratchBytes += block.length + 1;
    yield block;
  }
}
const disk = engine.openScratch();
const scratch: Scratch = { ...disk, spill: (blocks) => disk.spill(counted(blocks)) };

const rows = new ExternalSort(inManifestOrder, scratch);
for (let index = 0; index < entries; index += 1) {
  const digest = createHash('sha256').update(smallContent(index)).digest('base64');
  const file = { key: smallKey(index), version: token(index), etag: token(index), size: SMALL_BYTES };
  await rows.add([hashRow(file, combineChunks(request.checksum, SMALL_BYTES, [digest]))]);
}
const bytes = entries * SMALL_BYTES;
const census = { ...EMPTY_CENSUS, entries, bytes };
const plan = { next: undefined, census, filesToRead: entries, bytesToRead: bytes, unindexed: entries };
const base = await readBase(packageOf(packing));
const inputs = { ...(await prepare(packing, base, undefined)), base, hashed: { rows, plan }, scratch };

const startMs = performance.now();
const cpuBefore = process.cpuUsage();
const finished = await finish(packing, inputs);
const seconds = (performance.now() - startMs) / 1000;
const { user, system } = process.cpuUsage(cpuBefore);
await scratch.dispose();
if (finished === 'conflict') throw new Error('Something else wrote to the registry.');
console.log(
  JSON.stringify({
    topHash: finished.result.top_hash,
    seconds,
    cpuSeconds: (user + system) / 1e6,
    scratchBytes,
  }),
);
