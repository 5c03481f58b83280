import { MANIFEST_PREFIX, NAMED_PACKAGES_PREFIX } from '@baler/manifest';
import * as z from 'zod';
import { against, type BenchCase, type Figure, note } from '../case.ts';
import { fileHash, folderOf, packageName, sampleOf, writeRuns } from '../rig/generated-registry.ts';
import type { Rig } from '../rig/rig.ts';
import { type NodeRun, runBaler, runProgram, runQuilt3, time } from '../rig/run.ts';

const PACKAGES = 10_000;
const MAX_OTHER_REQUESTS = 30;
const MAX_PEAK_MIB = 300;
const QUILT3_SAMPLE = 100;
/** The one run that each search must find. */
const WANTED = 777;

const SEARCHES = [
  { by: 'text', args: [`hx${WANTED}k2`], maxTimesListing: 1.5 },
  {
    by: 'metadata',
    args: ['--meta', 'pipeline.version=3.77', '--meta', `flowcell~X${WANTED}K`],
    maxTimesListing: 1.5,
  },
  { by: 'file', args: ['--file', `${sampleOf(WANTED, 50)}*.bam`], maxTimesListing: 2.5 },
  { by: 'file metadata', args: ['--file-meta', `sample=${sampleOf(WANTED, 50)}`], maxTimesListing: 2.5 },
  { by: 'location', args: ['--pins', folderOf(WANTED)], maxTimesListing: 2.5 },
  { by: 'hash', args: ['--hash', fileHash(WANTED, 50)], maxTimesListing: 2.5 },
];

const found = z.array(z.object({ name: z.string() }));
const indexed = z.object({ bytes: z.number() });

export const search: BenchCase = {
  name: 'search',
  summary: '"find" and "index" on 1,000 and then 10,000 packages of 100 files',
  limitMinutes: 30,
  async run(rig) {
    const bucket = await rig.newBucket();
    const index = (): Promise<NodeRun> =>
      runBaler(rig, rig.proxy.endpoint, ['index', `s3://${bucket}`, '--json']);
    await writeRuns(rig.minio.client, bucket, 0, PACKAGES / 10);
    const smallIndex = await index();
    const small = await timeSearches(rig, bucket);

    await writeRuns(rig.minio.client, bucket, PACKAGES / 10, PACKAGES);
    const whole = await runBaler(rig, rig.proxy.endpoint, ['index', `s3://${bucket}`, '--rebuild', '--json']);
    await writeRuns(rig.minio.client, bucket, PACKAGES, PACKAGES + 1);
    rig.proxy.takeRequests();
    const oneMore = await index();
    const manifestsRead = rig.proxy
      .takeRequests()
      .filter((line) => line.includes(`/${MANIFEST_PREFIX}`)).length;
    const large = await timeSearches(rig, bucket);
    const loop = await runQuilt3(rig, ['browse', bucket, `${QUILT3_SAMPLE}`]);
    const loopSeconds = (Number(loop.output) * PACKAGES) / QUILT3_SAMPLE;

    return [
      note('Index: size', indexed.parse(JSON.parse(whole.output)).bytes / 1e6, 'MB'),
      note('Index: from nothing', whole.seconds, 's'),
      note('Index: peak memory at a tenth', smallIndex.peakMib, 'MiB'),
      note('Index: peak memory', whole.peakMib, 'MiB'),
      note('Index: one new revision', oneMore.seconds, 's'),
      against('Index: manifests read for it', manifestsRead, 'exactly', 1),
      note('Listing the pointers and the manifests', large.listingSeconds, 's'),
      note('Listing the pointers alone', large.pointerSeconds, 's'),
      note('A quilt3 loop, from a sample', loopSeconds, 's'),
      ...large.searches.flatMap(
        ({ by, maxTimesListing, seconds, peakMib, requests, isRight }, at): Figure[] => [
          {
            ...note(`By ${by}`, seconds, 's'),
            isWrong: !isRight,
            ...(!isRight && { value: 'a wrong answer' }),
          },
          against(
            "  time over the listings'",
            seconds / large.listingSeconds,
            'at most',
            maxTimesListing,
            '×',
          ),
          note("  and over the pointers' alone", seconds / large.pointerSeconds, '×'),
          against('  requests besides listings', requests, 'at most', MAX_OTHER_REQUESTS),
          against('  peak memory', peakMib, 'under', MAX_PEAK_MIB, 'MiB'),
          note("  speed over quilt3's", loopSeconds / seconds, '×'),
          note('  time over that at a tenth', seconds / (small.searches[at]?.seconds ?? Number.NaN), '×'),
        ],
      ),
    ];
  },
};

type Timed = (typeof SEARCHES)[number] &
  Record<'seconds' | 'peakMib' | 'requests', number> & { isRight: boolean };

/** The listing and the searches take turns, so that a slow minute falls on all alike. */
async function timeSearches(
  rig: Rig,
  bucket: string,
): Promise<{ listingSeconds: number; pointerSeconds: number; searches: Timed[] }> {
  const listings: NodeRun[] = [];
  const pointers: NodeRun[] = [];
  const list = (...prefixes: string[]): Promise<NodeRun> =>
    runProgram(rig, rig.proxy.endpoint, 'listings', [bucket, ...prefixes]);
  const runs = SEARCHES.map((): (NodeRun & { requests: number })[] => []);
  for (let round = 0; round < rig.runs; round += 1) {
    listings.push(await list(NAMED_PACKAGES_PREFIX, MANIFEST_PREFIX));
    pointers.push(await list(NAMED_PACKAGES_PREFIX));
    for (const [at, { args }] of SEARCHES.entries()) {
      rig.proxy.takeRequests();
      const run = await runBaler(rig, rig.proxy.endpoint, ['find', `s3://${bucket}`, ...args, '--json']);
      const requests = rig.proxy.takeRequests().filter((line) => !line.includes('list-type=2')).length;
      runs[at]?.push({ ...run, requests });
    }
  }
  const searches = SEARCHES.map((one, at): Timed => {
    const own = runs[at] ?? [];
    return {
      ...one,
      seconds: time(own),
      peakMib: Math.max(...own.map(({ peakMib }) => peakMib)),
      requests: Math.max(...own.map(({ requests }) => requests)),
      isRight: own.every(
        ({ output }) => `${found.parse(JSON.parse(output)).map(({ name }) => name)}` === packageName(WANTED),
      ),
    };
  });
  return { listingSeconds: time(listings), pointerSeconds: time(pointers), searches };
}
