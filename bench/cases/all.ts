import type { BenchCase } from '../case.ts';
import { crate } from './crate.ts';
import { exportLarge, exportMany } from './export.ts';
import { ceiling, editMillion, finishMillion } from './finish.ts';
import { huge } from './huge.ts';
import { localLarge, localRestart } from './local.ts';
import { hundredThousand, million } from './many.ts';
import { watch } from './watch.ts';
import { everyday, large, wide } from './workloads.ts';

export const CASES: readonly BenchCase[] = [
  everyday,
  wide,
  large,
  hundredThousand,
  million,
  finishMillion,
  ceiling,
  editMillion,
  huge,
  crate,
  exportLarge,
  exportMany,
  watch,
  localLarge,
  localRestart,
];
