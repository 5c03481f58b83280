import { AbridgedList, collect, inBatches } from '@baler/store';
import { pMapIterable } from 'p-map';
import { type OpenPackage, openRevision } from '../../read/open-package.ts';
import {
  BATCH_ROWS,
  type Batch,
  batchOf,
  type Contents,
  type EntryRow,
  entryRow,
  manifestRow,
} from '../tables/rows.ts';
import type { Indexed, Standing } from './standings.ts';
import { leaveOut, type Survey } from './survey.ts';

const READ_CONCURRENCY = 32;
/** A larger manifest waits for its turn, so that no more than one is open. */
const MAX_BYTES_READ_AHEAD = 512 * 1024;

type Wanted = Pick<Standing<Indexed>, 'topHash' | 'namings' | 'size'>;

/** Reads each manifest from S3 and checks its top hash. One that cannot be read is reported, and left out. */
export async function* readManifests(
  survey: Survey,
  manifests: AsyncIterable<Wanted>,
): AsyncGenerator<Contents & Wanted> {
  const readAhead = async (
    wanted: Wanted,
  ): Promise<AsyncIterable<Contents & Wanted> | (Contents & Wanted)[]> => {
    if (wanted.size === undefined || wanted.size > MAX_BYTES_READ_AHEAD) return readManifest(survey, wanted);
    const whole = [];
    for await (const read of readManifest(survey, wanted))
      whole.push({ ...read, entries: await collect(read.entries) });
    return whole;
  };
  for await (const read of pMapIterable(manifests, readAhead, { concurrency: READ_CONCURRENCY })) yield* read;
}

async function* readManifest(
  survey: Survey,
  wanted: Wanted,
): AsyncGenerator<Contents & Wanted & { readonly entries: AsyncIterable<Batch<EntryRow>> }> {
  const pkg = await open(survey, wanted);
  if (!pkg) return;
  try {
    survey.onRead('manifests');
    yield { ...wanted, manifest: manifestRow(pkg), entries: rowsOf(survey, pkg) };
  } finally {
    await pkg.close();
  }
}

function open(survey: Survey, { topHash, namings }: Wanted): Promise<OpenPackage | undefined> {
  const name = `${AbridgedList.of([...new Set(namings.map((naming) => naming.name))])}`;
  return openRevision(survey, { registry: survey.registry, name, topHash }).catch((error: unknown) =>
    leaveOut(survey, name, error),
  );
}

async function* rowsOf(
  { signal }: Survey,
  { topHash, entries }: OpenPackage,
): AsyncGenerator<Batch<EntryRow>> {
  for await (const batch of inBatches(entries, BATCH_ROWS)) {
    signal?.throwIfAborted();
    yield batchOf(batch.map((entry) => entryRow(topHash, entry)));
  }
}
