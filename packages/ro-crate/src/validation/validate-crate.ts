import { quoted } from '@baler/manifest';
import { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { clip } from '../limits.ts';
import { type CrateFolder, type OpenedCrate, openCrate } from '../open-crate.ts';
import { Payload } from '../payload.ts';
import { readCrate } from '../read-crate.ts';
import { LEGACY_METADATA_FILE, PREVIEW_FILE } from '../vocabulary.ts';
import { BASE_RULES } from './base-rules.ts';
import { knownTerms } from './known-terms.ts';
import { detectProfiles, PROFILE_NAMES, PROFILES } from './profiles.ts';
import type { RuleInput, Rules, Severity } from './rule.ts';

/** For each rule and severity. */
export const MAX_FINDINGS_LISTED = 100;
const MAX_ENTITY_ID_CHARS = 1024;
const MAX_PREVIEW_BYTES = 16 * 1024 * 1024;

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  /** An entity's id, or null for the file as a whole. */
  readonly entity: string | null;
  /** The fault, then the fix. */
  readonly message: string;
}

export interface Validation {
  readonly valid: boolean;
  /** The names of the profiles that were checked. */
  readonly profiles: readonly string[];
  /** Errors first, in the order of the rules. */
  readonly findings: readonly Finding[];
  /** How many more findings there are than are listed. */
  readonly omitted: number;
}

export interface ValidateOptions {
  /** One of `PROFILE_NAMES`. Default: those that the crate declares. */
  readonly profile?: string | undefined;
  /** The metadata file's name or path, which shows a legacy or a detached crate. */
  readonly metadataPath?: string | undefined;
  /** What the crate's folder holds. Without it, only the metadata is checked. */
  readonly payload?: Payload | undefined;
  /** As in `CrateFolder`. */
  readonly keepsEmptyFolders?: boolean | undefined;
  /** The bytes of `ro-crate-preview.html`, if there is one. */
  readonly preview?: Uint8Array | undefined;
}

export interface ValidateFolderOptions {
  readonly profile?: string | undefined;
  /** Read the metadata file and nothing else. */
  readonly metadataOnly?: boolean | undefined;
}

/** Checks a crate, or a metadata file's content. A file that cannot be read is a finding, unless it is past a limit. */
export async function validateCrate(
  source: Crate | Uint8Array | string,
  options: ValidateOptions = {},
): Promise<Validation> {
  const { profile, payload, keepsEmptyFolders = false } = options;
  checkProfileName(profile);
  let crate: Crate;
  try {
    crate = source instanceof Crate ? source : readCrate(source);
  } catch (error) {
    return unreadableValidation(error);
  }
  const assumed = crate.descriptor.id === LEGACY_METADATA_FILE ? '1.0' : '1.1';
  const version = /^ro-crate-(.+)/.exec(profile ?? '')?.[1] ?? crate.version ?? assumed;
  const profiles =
    profile === undefined ? detectProfiles(crate) : PROFILES.filter(({ name }) => name === profile);
  const { findings, omitted } = applyRules(
    Object.assign({}, BASE_RULES, ...profiles.map(({ rules }) => rules)),
    {
      crate,
      version: Number(version),
      terms: await knownTerms(crate),
      fileName: options.metadataPath?.split('/').at(-1),
      payload,
      keepsEmptyFolders,
      preview: options.preview && new TextDecoder().decode(options.preview),
    },
  );
  const valid = !findings.some(({ severity }) => severity === 'error');
  return { valid, profiles: [`ro-crate-${version}`, ...profiles.map(({ name }) => name)], findings, omitted };
}

/** Opens the crate in a folder or a bag and checks it, listing the folder once. Subcrates are not opened. */
export async function validateFolder(
  folder: CrateFolder,
  { profile, metadataOnly }: ValidateFolderOptions = {},
): Promise<Validation> {
  checkProfileName(profile);
  let opened: OpenedCrate;
  try {
    opened = await openCrate(folder);
  } catch (error) {
    return unreadableValidation(error);
  }
  const { crate, prefix, metadataPath } = opened;
  if (metadataOnly) return validateCrate(crate, { profile, metadataPath });
  const payload = new Payload(crate);
  for await (const path of folder.paths())
    if (path.startsWith(prefix)) payload.see(path.slice(prefix.length));
  const preview = await folder.read(prefix + PREVIEW_FILE, MAX_PREVIEW_BYTES);
  const { keepsEmptyFolders } = folder;
  const checked = await validateCrate(crate, { profile, metadataPath, payload, preview, keepsEmptyFolders });
  const message = payload.unlistedMessage();
  if (message === undefined) return checked;
  const unlisted: Finding = { rule: 'UnlistedFiles', severity: 'warning', entity: null, message };
  return { ...checked, findings: [...checked.findings, unlisted] };
}

function checkProfileName(profile: string | undefined): void {
  if (profile === undefined || PROFILE_NAMES.includes(profile)) return;
  throw new CrateError(
    'invalid',
    `${quoted(profile)} is not a known profile. Give one of ${PROFILE_NAMES.join(', ')}.`,
  );
}

/** The verdict on a crate that could not be read. One that is past a limit may be valid, so it gets none. */
export function unreadableValidation(error: unknown): Validation {
  if (!(error instanceof CrateError) || error.kind === 'limit') throw error;
  const rule = error.kind === 'no-root' ? 'B7' : 'B1';
  return {
    valid: false,
    profiles: [],
    findings: [{ rule, severity: 'error', entity: null, message: error.message }],
    omitted: 0,
  };
}

function applyRules(rules: Rules, subject: RuleInput): { findings: Finding[]; omitted: number } {
  const listed: Record<Severity, Finding[]> = { error: [], warning: [] };
  let omitted = 0;
  for (const [rule, check] of Object.entries(rules)) {
    const counts = { error: 0, warning: 0 };
    for (const { severity, entity, message } of check(subject)) {
      counts[severity] += 1;
      if (counts[severity] > MAX_FINDINGS_LISTED) omitted += 1;
      else
        listed[severity].push({
          rule,
          severity,
          entity: entity && clip(entity, MAX_ENTITY_ID_CHARS),
          message,
        });
    }
  }
  return { findings: [...listed.error, ...listed.warning], omitted };
}
