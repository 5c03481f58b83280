import type { JsonObject } from '@baler/manifest';
import { hasSummary, type MadeFile, SUMMARY_KEY, type Totals } from '@baler/registry';
import type { Scratch, Warning } from '@baler/store';
import type { PackagedFile } from '../hashes/hash-row.ts';
import type { Packing } from '../packing/packing.ts';
import type { Census } from '../plan/key-screen.ts';
import type { CrateOptions } from '../request/crate-field.ts';
import { glanceAtCrate } from './unasked-profile.ts';

export interface CrateStepInputs {
  readonly header: JsonObject;
  /** In manifest order. Can be iterated more than once. */
  readonly files: AsyncIterable<PackagedFile>;
  readonly census: Census;
  /** False for a file that was left out on purpose. */
  isWanted(logicalKey: string): boolean;
  readonly scratch: Scratch;
  /** The files have no hashes, and nothing may be written. */
  readonly isDryRun?: boolean | undefined;
}

export interface CrateStepResult {
  readonly header: JsonObject;
  /** A crate that was generated, or made from a workbook. */
  readonly madeFile?: MadeFile | undefined;
  /** Beyond what the listing counted. */
  readonly added: Totals;
  readonly warnings: readonly Warning[];
}

/** A summary kept from the previous revision is made afresh, since this one may pin another crate. */
export function crateOptions({ request }: Packing, header: JsonObject): CrateOptions | undefined {
  const isKept = request.keptMetadataKeys?.includes(SUMMARY_KEY) && hasSummary(header);
  return isKept ? { validate: 'off', create: undefined, ...request.crate, summary: true } : request.crate;
}

/** The crate code is loaded only for a job that needs it. */
export async function crateStep(packing: Packing, inputs: CrateStepInputs): Promise<CrateStepResult> {
  const options = crateOptions(packing, inputs.header);
  if (options) return (await import('./apply-crate.ts')).applyCrate(packing, options, inputs);
  const mayDeclareProfile = inputs.census.hasCrate && packing.request.contents === undefined;
  const warnings = mayDeclareProfile ? await glanceAtCrate(packing, inputs.files) : [];
  return { header: inputs.header, added: { entries: 0, bytes: 0 }, warnings };
}
