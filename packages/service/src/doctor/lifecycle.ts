import { type LifecycleRule, quote, REGISTRY_PREFIX } from '@baler/store';
import { fine, type Verdict } from './finding.ts';

const ARCHIVES: readonly unknown[] = ['GLACIER', 'DEEP_ARCHIVE'];

/** Packages point at objects where they lie, so whatever removes those objects breaks them. */
export function judgeLifecycle(rules: readonly LifecycleRule[]): Verdict[] {
  const harms = rules.filter(({ Status }) => Status === 'Enabled').flatMap(harmsOf);
  return harms.length > 0 ? harms : [fine('No lifecycle rule removes what packages pin.')];
}

function harmsOf(rule: LifecycleRule): Verdict[] {
  const prefix = rule.Filter?.Prefix ?? rule.Filter?.And?.Prefix ?? rule.Prefix ?? '';
  const scope = prefix === '' ? 'in the whole bucket' : `under ${quote(prefix)}`;
  const moves = [...(rule.Transitions ?? []), ...(rule.NoncurrentVersionTransitions ?? [])];
  const holdsRegistry = REGISTRY_PREFIX.startsWith(prefix) || prefix.startsWith(REGISTRY_PREFIX);
  // Nothing pins the hash index, and losing it costs only time.
  if (prefix.startsWith(`${REGISTRY_PREFIX}baler/hashes/`)) return [];
  const harms = [
    rule.NoncurrentVersionExpiration &&
      !prefix.startsWith(REGISTRY_PREFIX) &&
      `deletes old versions ${scope}. A revision breaks once a file that it pins is overwritten and expires.`,
    (rule.Expiration?.Days ?? rule.Expiration?.Date) !== undefined &&
      `expires objects ${scope}${holdsRegistry ? ', packages included' : ''}.`,
    moves.some(({ StorageClass }) => ARCHIVES.includes(StorageClass)) &&
      `archives objects ${scope}. They must be restored before they can be hashed or installed.`,
  ];
  return harms
    .filter((harm) => typeof harm === 'string')
    .map((harm) => ({
      severity: 'warning',
      message: `The lifecycle rule ${quote(rule.ID ?? '')} ${harm}`,
      fix: 'Limit the rule to prefixes that are never packaged. "baler audit" finds revisions that are already broken.',
    }));
}
