import { fromPlainJson, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { isAbsoluteId } from '../ids.ts';
import { clip } from '../limits.ts';
import { idOf, literalOf, textOf } from '../values.ts';
import { findRun, isRunCrate } from './find-run.ts';
import { isSecretName, REDACTED, redactSecrets } from './redact.ts';

/** As a manifest spells it. */
export const MAX_SUMMARY_BYTES = 32 * 1024;

/** Tried in turn until the summary fits. The last fits even if every character needs a six-byte escape. */
const ALLOWANCES = [
  { chars: 1000, items: 200 },
  { chars: 300, items: 100 },
  { chars: 200, items: 20 },
  { chars: 100, items: 2 },
];

export type ParameterValue = string | number | boolean;

/** A stored format: fields may be added, but none changes its meaning. What the crate lacks is left out. */
export interface CrateSummary {
  readonly format: 1;
  readonly root_id: string;
  readonly crate_version?: string | undefined;
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly license?: string | undefined;
  readonly date_published?: string | undefined;
  readonly people: readonly { readonly name?: string | undefined; readonly id?: string | undefined }[];
  readonly profiles: readonly string[];
  readonly is_run: boolean;
  readonly pipeline?:
    | Readonly<Partial<Record<'name' | 'version' | 'url' | 'language' | 'language_version', string>>>
    | undefined;
  readonly run?:
    | Readonly<Partial<Record<'id' | 'name' | 'start_time' | 'end_time' | 'status', string>>>
    | undefined;
  readonly parameters?: Readonly<Record<string, ParameterValue>> | undefined;
  readonly test_suites?:
    | readonly Readonly<Partial<Record<'id' | 'name' | 'definition' | 'service', string>>>[]
    | undefined;
  readonly counts: Readonly<Record<'entities' | 'files' | 'folders', number>>;
  /** Present if any text or list was cut. */
  readonly truncated?: true | undefined;
}

/** Every text and list of a summary passes through here, so none escapes redaction or the limits. */
class Trimmer {
  readonly #allowance: { chars: number; items: number };
  truncated: true | undefined;

  constructor(allowance: { chars: number; items: number }) {
    this.#allowance = allowance;
  }

  text(text: string): string {
    const redacted = redactSecrets(text);
    if (redacted.length > this.#allowance.chars) this.truncated = true;
    return clip(redacted, this.#allowance.chars);
  }

  fields<Key extends string>(fields: Record<Key, string | undefined>): Partial<Record<Key, string>> {
    const given = Object.entries<string | undefined>(fields).flatMap(([key, text]) =>
      text ? [[key, this.text(text)]] : [],
    );
    return Object.fromEntries(given);
  }

  list<Item>(items: readonly Item[]): Item[] {
    if (items.length > this.#allowance.items) this.truncated = true;
    return items.slice(0, this.#allowance.items);
  }
}

/** A small description of a crate and its run, without secrets. The same crate gives the same summary. */
export function summarise(crate: Crate): CrateSummary {
  const run = findRun(crate);
  for (const allowance of ALLOWANCES) {
    const summary = summaryWithin(crate, run, new Trimmer(allowance));
    if (Buffer.byteLength(manifestJson(fromPlainJson(summary))) <= MAX_SUMMARY_BYTES) return summary;
  }
  throw new Error('The smallest allowance must fit MAX_SUMMARY_BYTES.');
}

function summaryWithin(crate: Crate, run: Entity | undefined, trim: Trimmer): CrateSummary {
  const { root } = crate;
  const pipeline =
    crate.follow(run, 'instrument')[0] ??
    crate.follow(root, 'mainEntity').find((main) => main.is('ComputationalWorkflow', 'SoftwareSourceCode'));
  const suites = trim.list(crate.entities('TestSuite'));
  const parameters = trim.list([...parametersOf(crate, run)]);
  const data = crate.dataEntities();
  const folders = data.filter((entity) => entity.is('Dataset')).length;
  return {
    format: 1,
    root_id: trim.text(root.id),
    ...trim.fields({
      crate_version: crate.version,
      name: root.text('name'),
      description: root.text('description'),
      license: licenseOf(crate),
      date_published: root.text('datePublished'),
    }),
    people: trim.list(peopleOf(crate, run)).map((person) => trim.fields(person)),
    profiles: trim.list(crate.profiles.sort()).map((uri) => trim.text(uri)),
    is_run: isRunCrate(crate),
    ...(pipeline && { pipeline: trim.fields(pipelineFields(crate, pipeline)) }),
    ...(run && { run: trim.fields(runFields(run)) }),
    ...(parameters.length > 0 && {
      parameters: Object.fromEntries(
        parameters.map(([name, values]) => [trim.text(name), parameterValue(name, values, trim)]),
      ),
    }),
    ...(suites.length > 0 && { test_suites: suites.map((suite) => trim.fields(suiteFields(crate, suite))) }),
    counts: { entities: crate.size, files: data.length - folders, folders },
    ...(trim.truncated && { truncated: true }),
  };
}

function licenseOf(crate: Crate): string | undefined {
  const [license] = crate.root.references('license');
  return license === undefined || isAbsoluteId(license)
    ? license
    : (crate.get(license)?.text('name') ?? license);
}

function peopleOf(
  crate: Crate,
  run: Entity | undefined,
): { name: string | undefined; id: string | undefined }[] {
  const named = [
    ...crate.root.references('author'),
    ...crate.root.references('creator'),
    ...(run?.references('agent') ?? []),
  ];
  return [...new Set(named)].flatMap((reference) => {
    const person = crate.get(reference);
    if (person?.is('SoftwareApplication')) return [];
    const id = isAbsoluteId(reference) ? reference : undefined;
    const parts = [person?.text('givenName'), person?.text('familyName')].filter(Boolean).join(' ');
    return { name: person?.text('name') ?? (parts || (id ? undefined : reference)), id };
  });
}

function pipelineFields(
  crate: Crate,
  pipeline: Entity,
): Record<'name' | 'version' | 'url' | 'language' | 'language_version', string | undefined> {
  const [language] = crate.follow(pipeline, 'programmingLanguage');
  return {
    name: pipeline.text('name') ?? pipeline.id,
    version: pipeline.text('version') ?? pipeline.text('softwareVersion'),
    url: pipeline.references('codeRepository')[0] ?? pipeline.references('url')[0],
    language: language?.text('name') ?? pipeline.text('programmingLanguage'),
    language_version: language?.text('version'),
  };
}

function runFields(
  run: Entity,
): Record<'id' | 'name' | 'start_time' | 'end_time' | 'status', string | undefined> {
  return {
    id: run.id.replace(/^#/, ''),
    name: run.text('name'),
    start_time: run.text('startTime'),
    end_time: run.text('endTime'),
    status: /(Completed|Failed|Active|Potential)ActionStatus$/
      .exec(run.references('actionStatus')[0] ?? '')?.[1]
      ?.toLowerCase(),
  };
}

function suiteFields(
  crate: Crate,
  suite: Entity,
): Record<'id' | 'name' | 'definition' | 'service', string | undefined> {
  const [service] = crate.follow(crate.follow(suite, 'instance')[0], 'runsOn');
  return {
    id: suite.id,
    name: suite.text('name'),
    definition: suite.links('definition')[0],
    service: service?.text('name'),
  };
}

/** The run's values by name. A file that fills a parameter gives its id. */
function parametersOf(crate: Crate, run: Entity | undefined): Map<string, JsonValue[]> {
  const [tool] = crate.follow(run, 'instrument');
  const declared = new Set(crate.follow(tool, 'input').map(({ id }) => id));
  const parameters = new Map<string, JsonValue[]>();
  for (const id of new Set(run?.links('object'))) {
    const input = crate.get(id);
    // nf-prov lists the workflow's outputs among the run's inputs.
    if (!input || id.startsWith('#output/')) continue;
    const formal = crate.follow(input, 'exampleOfWork').find((parameter) => declared.has(parameter.id));
    const isValue = input.is('PropertyValue');
    const name = formal?.text('name') ?? (isValue ? input.text('name') : undefined);
    const values = isValue ? input.values('value') : [input.id];
    if (name === undefined || values.length === 0) continue;
    const known = parameters.get(name) ?? [];
    for (const value of values) known.push(value);
    parameters.set(name, known);
  }
  return parameters;
}

/** Several values become one JSON string, as nf-prov writes lists, so that a search index sees only scalars. */
function parameterValue(name: string, values: readonly JsonValue[], trim: Trimmer): ParameterValue {
  const [first = null] = values;
  const literal = values.length === 1 ? literalOf(first) : undefined;
  if (typeof literal === 'boolean') return literal;
  if (isSecretName(name)) return REDACTED;
  if (typeof literal === 'number') return literal;
  if (typeof literal === 'bigint' && Number.isSafeInteger(Number(literal))) return Number(literal);
  if (values.length === 1) return trim.text(textOf(first) ?? idOf(first) ?? manifestJson(first));
  return trim.text(manifestJson(trim.list(values).map((value) => idOf(value) ?? value)));
}
