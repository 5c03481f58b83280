import { fromPlainJson, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { isAbsoluteId } from '../ids.ts';
import { clip } from '../limits.ts';
import { findRuns, isRunCrate, mainWorkflow } from './find-run.ts';
import { type ParameterValue, parametersOf, parameterValue } from './parameters.ts';
import { peopleOf } from './people.ts';
import { hasMarkup, withoutMarkup } from './readable-text.ts';
import { MAX_SEARCHED_CHARS } from './redact.ts';
import { type Allowance, Trimmer } from './trimmer.ts';

/** As a manifest spells it. */
export const MAX_SUMMARY_BYTES = 32 * 1024;

/** Tried in turn until the summary fits. The last fits even if every character needs a six-byte escape. */
const ALLOWANCES: readonly Allowance[] = [
  { chars: 1000, items: 200 },
  { chars: 300, items: 100 },
  { chars: 200, items: 20 },
  { chars: 100, items: 2 },
];

/** Few, so that a crate of many runs does not crowd out its parameters. */
const MAX_RUNS_LISTED = 20;

const LISTS = ['licenses', 'people', 'profiles', 'runs', 'parameters', 'test_suites'] as const;

type RunSummary = Readonly<Partial<Record<'id' | 'name' | 'start_time' | 'end_time' | 'status', string>>>;
type ListName = (typeof LISTS)[number];

/** A stored format: fields may be added, but none changes its meaning. What the crate lacks is left out. */
export interface CrateSummary {
  readonly format: 1;
  readonly root_id: string;
  readonly crate_version?: string | undefined;
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly license?: string | undefined;
  /** Present if there are several. `license` is the first. */
  readonly licenses?: readonly string[] | undefined;
  readonly date_published?: string | undefined;
  readonly people: readonly { readonly name?: string | undefined; readonly id?: string | undefined }[];
  readonly profiles: readonly string[];
  readonly is_run: boolean;
  readonly pipeline?:
    | Readonly<Partial<Record<'name' | 'version' | 'url' | 'language' | 'language_version', string>>>
    | undefined;
  readonly run?: RunSummary | undefined;
  /** Present if there are several. `run` is the first, and `parameters` are its. */
  readonly runs?: readonly RunSummary[] | undefined;
  readonly parameters?: Readonly<Record<string, ParameterValue>> | undefined;
  readonly test_suites?:
    | readonly Readonly<Partial<Record<'id' | 'name' | 'definition' | 'service', string>>>[]
    | undefined;
  readonly counts: Readonly<Record<'entities' | 'files' | 'folders', number>>;
  /** For each list that was cut, how many items the crate has. */
  readonly totals?: Readonly<Partial<Record<ListName, number>>> | undefined;
  /** Present if any text or list was cut. */
  readonly truncated?: true | undefined;
}

/** What a summary is made from, before any limit. */
interface Contents {
  readonly description: string | undefined;
  /** Whether some of the root's text is missing even here. */
  readonly isPartial: boolean;
  readonly licenses: readonly string[];
  readonly people: ReturnType<typeof peopleOf>;
  readonly profiles: readonly string[];
  readonly runs: readonly Entity[];
  readonly parameters: readonly [name: string, values: JsonValue[]][];
  readonly test_suites: readonly Entity[];
}

/** A small description of a crate and its runs, without secrets. The same crate gives the same summary. */
export function summarise(crate: Crate): CrateSummary {
  const contents = contentsOf(crate);
  for (const allowance of ALLOWANCES) {
    const trim = new Trimmer(allowance);
    const summary = withCuts(summaryWithin(crate, contents, trim), contents, trim);
    if (Buffer.byteLength(manifestJson(fromPlainJson(summary))) <= MAX_SUMMARY_BYTES) return summary;
  }
  throw new Error('The smallest allowance must fit MAX_SUMMARY_BYTES.');
}

/** The summary, and then ever shorter ones for a place that has no room for it. */
export function longestFirst(summary: CrateSummary): CrateSummary[] {
  const { format, root_id, name, is_run, counts } = summary;
  const shorter = [
    { ...summary, parameters: undefined, description: undefined },
    { format, root_id, name, people: [], profiles: [], is_run, counts },
  ];
  const totalOf = (list: ListName): number => summary.totals?.[list] ?? lengthOf(summary, list);
  return [
    summary,
    ...shorter.map((short) => ({ ...short, totals: totalsOf(short, totalOf), truncated: true as const })),
  ];
}

function contentsOf(crate: Crate): Contents {
  const { root } = crate;
  const runs = findRuns(crate);
  const description = root.text('description') ?? '';
  const hasSeveral = (property: string): boolean => new Set(root.texts(property)).size > 1;
  return {
    description: hasMarkup(description) ? withoutMarkup(clip(description, MAX_SEARCHED_CHARS)) : description,
    isPartial: description.length > MAX_SEARCHED_CHARS || ['name', 'description'].some(hasSeveral),
    licenses: [...new Set(root.references('license').map((license) => licenseName(crate, license)))],
    people: peopleOf(crate, runs),
    profiles: crate.profiles.sort(),
    runs,
    parameters: [...parametersOf(crate, runs[0])],
    test_suites: crate.entities('TestSuite'),
  };
}

function summaryWithin(crate: Crate, contents: Contents, trim: Trimmer): CrateSummary {
  const { root } = crate;
  const { licenses, runs } = contents;
  const [run] = runs;
  const pipeline = crate.follow(run, 'instrument')[0] ?? mainWorkflow(crate);
  const suites = trim.list(contents.test_suites);
  const parameters = trim.list(contents.parameters);
  const data = crate.dataEntities();
  const folders = data.filter((entity) => entity.is('Dataset')).length;
  return {
    format: 1,
    root_id: trim.text(root.id),
    ...trim.fields({
      crate_version: crate.version,
      name: root.text('name'),
      description: contents.description,
      license: licenses[0],
      date_published: root.text('datePublished'),
    }),
    ...(licenses.length > 1 && { licenses: trim.list(licenses).map((license) => trim.text(license)) }),
    people: trim.list(contents.people).map((person) => trim.fields(person)),
    profiles: trim.list(contents.profiles).map((uri) => trim.text(uri)),
    is_run: isRunCrate(crate),
    ...(pipeline && { pipeline: trim.fields(pipelineFields(crate, pipeline)) }),
    ...(run && { run: trim.fields(runFields(run)) }),
    ...(runs.length > 1 && {
      runs: trim.list(runs, MAX_RUNS_LISTED).map((each) => trim.fields(runFields(each))),
    }),
    ...(parameters.length > 0 && {
      parameters: Object.fromEntries(
        parameters.map(([name, values]) => [trim.text(name), parameterValue(crate, name, values, trim)]),
      ),
    }),
    ...(suites.length > 0 && { test_suites: suites.map((suite) => trim.fields(suiteFields(crate, suite))) }),
    counts: { entities: crate.size, files: data.length - folders, folders },
  };
}

/** Counts the finished summary, since two parameters' names can become one when they are cut or redacted. */
function withCuts(summary: CrateSummary, contents: Contents, trim: Trimmer): CrateSummary {
  const totals = totalsOf(summary, (list) => (summary[list] ? contents[list].length : 0));
  const isCut = trim.truncated || contents.isPartial || totals !== undefined;
  return { ...summary, ...(totals && { totals }), ...(isCut && { truncated: true }) };
}

function totalsOf(summary: CrateSummary, totalOf: (list: ListName) => number): CrateSummary['totals'] {
  const cut = LISTS.filter((list) => lengthOf(summary, list) < totalOf(list));
  return cut.length > 0 ? Object.fromEntries(cut.map((list) => [list, totalOf(list)])) : undefined;
}

function lengthOf(summary: CrateSummary, list: ListName): number {
  return Object.keys(summary[list] ?? {}).length;
}

function licenseName(crate: Crate, license: string): string {
  return isAbsoluteId(license) ? license : (crate.get(license)?.text('name') ?? license);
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
