import { z } from 'zod';
import { requestDefaults, storedDefaults } from './request-defaults.ts';

export const SOURCE_NAMES = ['omics', 'ro-crate'] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

const MAX_PREFIXES = 100;
const MAX_SETTLE_SECONDS = 86_400;
/** Logs and reports land after the event that says a run has finished. */
const DEFAULT_SETTLE_SECONDS = 60;

const prefixes = z
  .array(z.string().regex(/^s3:\/\/[^/]+(\/.*)?$/s, 'must look like s3://bucket/prefix/'))
  .max(MAX_PREFIXES);

/** What an administrator or the construct has said about one source. Anything unsaid follows the layer below. */
export const sourceChanges = z
  .strictObject({
    enabled: z.boolean(),
    /** Only folders under one of these. Empty means everywhere. */
    include_prefixes: prefixes,
    ignore_prefixes: prefixes,
    settle_seconds: z.int().min(0).max(MAX_SETTLE_SECONDS),
    defaults: requestDefaults,
  })
  .partial();

const crateSourceChanges = sourceChanges
  .extend({
    /** Leaves alone crates that record no run, such as the one in a pipeline's source code. */
    run_crates_only: z.boolean(),
    /** Whether a crate inside another crate's folder is also a package of its own. */
    package_nested_crates: z.boolean(),
  })
  .partial();

export const CHANGES_OF_SOURCE = { omics: sourceChanges, 'ro-crate': crateSourceChanges };
export const allSourceChanges = z.strictObject(CHANGES_OF_SOURCE).partial();

/**
 * As they are read back. Settings and sources that a later release added are kept. Defaults were checked when
 * they were set, perhaps by a release that knows more request fields.
 */
export const storedSourceChanges: z.ZodType<AllSourceChanges> = z
  .looseObject({
    omics: sourceChanges.extend({ defaults: storedDefaults }).partial().loose(),
    'ro-crate': crateSourceChanges.extend({ defaults: storedDefaults }).partial().loose(),
  })
  .partial();

export type SourceChanges = z.infer<typeof sourceChanges>;
export type AllSourceChanges = z.infer<typeof allSourceChanges>;
export type SourceSettings = Required<SourceChanges>;
export type CrateSourceSettings = Required<z.infer<typeof crateSourceChanges>>;

export const BUILT_IN_SETTINGS: SourceSettings = {
  enabled: false,
  include_prefixes: [],
  ignore_prefixes: [],
  settle_seconds: DEFAULT_SETTLE_SECONDS,
  defaults: {},
};

export const BUILT_IN_CRATE_SETTINGS: CrateSourceSettings = {
  ...BUILT_IN_SETTINGS,
  run_crates_only: false,
  package_nested_crates: true,
};
