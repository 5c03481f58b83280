import type { BenchCase } from '../case.ts';
import { crate } from './crate.ts';
import { exportLarge, exportMany } from './export.ts';
import { ceiling, editMillion, finishMillion } from './finish.ts';
import { huge } from './huge.ts';
import { backfill, crowd, roundTrips, verifyDir } from './load.ts';
import { localLarge, localRestart } from './local.ts';
import { hundredThousand, million } from './many.ts';
import { besideMovers } from './movers.ts';
import { pushed } from './push.ts';
import { search } from './search.ts';
import { smallLambda } from './small-lambda.ts';
import { watch } from './watch.ts';
import { compared, EVERYDAY, LARGE, WIDE } from './workloads.ts';

export const CASES: readonly BenchCase[] = [
  ...[compared, besideMovers, pushed].flatMap((caseOf) => [EVERYDAY, WIDE, LARGE].map(caseOf)),
  roundTrips,
  verifyDir,
  backfill,
  crowd,
  hundredThousand,
  million,
  finishMillion,
  ceiling,
  editMillion,
  huge,
  crate,
  exportLarge,
  exportMany,
  search,
  smallLambda,
  watch,
  localLarge,
  localRestart,
];
