import { toPlainJson } from '@baler/manifest';
import { excerpt, PackagingError } from '@baler/store';
import type { Schema } from './schema.ts';
import { describeViolations } from './violations.ts';
import type { PackageDescription, WorkflowEntry } from './workflow.ts';

export const MAX_SCHEMA_ENTRIES = 100_000;

export interface NameRule {
  readonly pattern: string;
  matches(name: string): boolean;
}

export interface PackageRules {
  readonly id: string;
  readonly isMessageRequired: boolean;
  readonly nameRule: NameRule | undefined;
  readonly metadataSchema: Schema | undefined;
}

/** quilt3 stops at the first broken rule. The verdict is the same, but one attempt shows them all. */
export function checkPackage(rules: PackageRules, description: PackageDescription): void {
  const { name, message, metadata } = description;
  const { nameRule } = rules;
  const metadataSchema = description.awaitsMetadata ? undefined : rules.metadataSchema;
  const problems: string[] = [];
  if (rules.isMessageRequired && !message)
    problems.push('It requires a message. Give -m, or "commit_message".');
  if (nameRule !== undefined && !nameRule.matches(name)) {
    problems.push(
      `The name ${excerpt(name)} does not match ${excerpt(nameRule.pattern)}. Set a "package_name" that does.`,
    );
  }
  const violations = metadataSchema?.violations(toPlainJson(metadata ?? new Map())) ?? [];
  if (metadataSchema !== undefined && violations.length > 0) {
    problems.push(
      `The metadata does not fit the schema ${excerpt(metadataSchema.id)}: ` +
        `${describeViolations(violations)} Correct the metadata.`,
    );
  }
  if (problems.length > 0) throw rejection(rules.id, problems.join(' '));
}

export async function checkEntries(
  id: string,
  schema: Schema,
  entries: AsyncIterable<WorkflowEntry>,
): Promise<void> {
  const rows: { logical_key: string; size: number; meta: unknown }[] = [];
  for await (const { logicalKey, size, meta } of entries) {
    if (rows.length === MAX_SCHEMA_ENTRIES) {
      throw new PackagingError(
        'LimitExceeded',
        `The workflow ${excerpt(id)} has an entries schema, which can check at most ${MAX_SCHEMA_ENTRIES} ` +
          'entries. Package a smaller folder, or use a workflow without one.',
      );
    }
    const userMeta = meta.get('user_meta');
    rows.push({ logical_key: logicalKey, size, meta: userMeta === undefined ? {} : toPlainJson(userMeta) });
  }
  const violations = schema.violations(rows);
  if (violations.length === 0) return;
  const described = describeViolations(violations, (pointer) => {
    const row = rows[Number(pointer.split('/')[1])];
    return row === undefined ? 'the list of entries' : `${excerpt(pointer)} (${excerpt(row.logical_key)})`;
  });
  throw rejection(
    id,
    `The entries do not fit the schema ${excerpt(schema.id)}: ${described} Correct the folder's files.`,
  );
}

function rejection(id: string, problems: string): PackagingError {
  return new PackagingError(
    'WorkflowRejected',
    `The workflow ${excerpt(id)} rejects this package. ${problems}`,
  );
}
