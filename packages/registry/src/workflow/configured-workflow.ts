import { formatPhysicalKey, type JsonObject, type JsonValue } from '@baler/manifest';
import { AbridgedList, excerpt, type ObjectRef, type ObjectStore, PackagingError } from '@baler/store';
import { checkEntries, checkPackage, MAX_SCHEMA_ENTRIES, type NameRule } from './checks.ts';
import { parseConfig, type WorkflowConfig, type WorkflowRules } from './config.ts';
import { compilePythonPattern } from './python-pattern.ts';
import { loadSchema, type Schema } from './schema.ts';
import { MAX_CHECK_MS, withinTimeLimit } from './time-limit.ts';
import type { Workflow } from './workflow.ts';

export interface ConfigFile {
  /** With the version that was read, if the store named one. */
  readonly ref: ObjectRef;
  readonly bytes: Uint8Array;
  /** Stops the reading of its schemas. */
  readonly signal?: AbortSignal | undefined;
}

export async function configuredWorkflow(
  store: ObjectStore,
  file: ConfigFile,
  requested: string | undefined,
  limitMs: number = MAX_CHECK_MS,
): Promise<Workflow> {
  const subject = `The workflow config s3://${file.ref.bucket}/${file.ref.key}`;
  const config = withinTimeLimit('Reading the workflow config', limitMs, () =>
    parseConfig(file.bytes, subject),
  );
  const { id, rules } = choose(config, requested, subject);
  const nameRule = rules.handle_pattern ? compileNameRule(rules.handle_pattern, subject, limitMs) : undefined;
  const schemas = new Map<string | undefined, Schema>();
  for (const schemaId of [rules.metadata_schema, rules.entries_schema]) {
    if (!schemaId || schemas.has(schemaId)) continue;
    schemas.set(
      schemaId,
      await loadSchema(store, schemaId, schemaUrl(config, schemaId, subject), limitMs, file.signal),
    );
  }
  const entriesSchema = schemas.get(rules.entries_schema);
  const packageRules = {
    id: id ?? '',
    isMessageRequired: rules.is_message_required ?? false,
    nameRule,
    metadataSchema: schemas.get(rules.metadata_schema),
  };
  return {
    stamp: stampOf(id, file.ref, [...schemas.values()]),
    maxEntries: entriesSchema === undefined ? undefined : MAX_SCHEMA_ENTRIES,
    checkPackage: (description) => checkPackage(packageRules, description),
    checkEntries: async (entries) => {
      if (entriesSchema !== undefined) await checkEntries(packageRules.id, entriesSchema, entries);
    },
  };
}

function choose(
  config: WorkflowConfig,
  requested: string | undefined,
  subject: string,
): { id: string | null; rules: WorkflowRules } {
  const id = requested === '' ? undefined : (requested ?? config.default_workflow);
  if (id === undefined && config.is_workflow_required === false) return { id: null, rules: {} };
  const rules = id === undefined ? undefined : lookUp(config.workflows, id);
  if (id !== undefined && rules !== undefined) return { id, rules };
  const known = AbridgedList.of(Object.keys(config.workflows).map(excerpt));
  const origin = requested === undefined ? ', which is its "default_workflow"' : '';
  const problem = id === undefined ? 'requires a workflow' : `has no workflow ${excerpt(id)}${origin}`;
  throw new PackagingError('WorkflowRejected', `${subject} ${problem}. Set "workflow" to one of ${known}.`);
}

function compileNameRule(pattern: string, subject: string, limitMs: number): NameRule {
  const guarded = <Result>(work: () => Result): Result =>
    withinTimeLimit(`Applying the handle_pattern ${excerpt(pattern)}`, limitMs, () => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
        throw new PackagingError(
          'WorkflowRejected',
          `${subject} is not valid. ${error.message} Correct "handle_pattern", in Python's syntax.`,
        );
      }
    });
  const compiled = guarded(() => compilePythonPattern(pattern));
  return { pattern, matches: (name) => guarded(() => compiled.test(name)) };
}

function schemaUrl(config: WorkflowConfig, id: string, subject: string): string {
  const schema = lookUp(config.schemas ?? {}, id);
  if (schema !== undefined) return schema.url;
  throw new PackagingError(
    'WorkflowRejected',
    `${subject} uses the schema ${excerpt(id)} but does not declare it. Add it under "schemas".`,
  );
}

function lookUp<Row>(table: Readonly<Record<string, Row>>, id: string): Row | undefined {
  return Object.hasOwn(table, id) ? table[id] : undefined;
}

function stampOf(id: string | null, config: ObjectRef, schemas: readonly Schema[]): JsonObject {
  const stamp = new Map<string, JsonValue>([
    ['id', id],
    ['config', formatPhysicalKey(config)],
  ]);
  if (schemas.length > 0)
    stamp.set('schemas', new Map(schemas.map((schema) => [schema.id, schema.physicalKey])));
  return stamp;
}
