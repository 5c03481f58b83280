import { toPlainJson } from '@baler/manifest';
import { parseSourcePrefix, resolveTarget } from '@baler/pack';
import { asPermanent, displayFolder, type Folder, quote, type StoreContext } from '@baler/store';
import { depthOf } from '../settings/prefix.ts';
import { recipeFor } from '../settings/recipe.ts';
import { SOURCE_NAMES, SOURCES, type SourceName } from '../sources/all-sources.ts';
import type { Choice } from '../sources/event-source.ts';
import { requestFor } from '../sources/request-defaults.ts';
import { type Trigger, WATCH_TRIGGER } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { watchOver } from '../stack/stored-watches.ts';
import { type Asked, askedByEvent, type Composed, compose, whyLeftToRun } from './compose.ts';
import { COMBINED_FIELDS, layered } from './layers.ts';
import { chooseBySource, chooseByWatch, type Rulebook, readRulebook, whySourceSkips } from './triggers.ts';

/** What one trigger would make of a folder. */
export interface TriggerExplanation {
  /** `message`, `watch`, or the name of a source. */
  readonly trigger: string;
  /** Why it would start no job. */
  readonly ignored?: string;
  /** Why its job would fail before it lists the folder. */
  readonly error?: { readonly code: string; readonly message: string };
  readonly name?: string;
  readonly registry?: string;
  readonly request?: Readonly<Record<string, unknown>>;
  /** For each field of `request`: "trigger", "other trigger", "recipe" or "built in". One that adds up or merges can have several. */
  readonly origins?: Readonly<Record<string, readonly string[]>>;
  /** What the folder's triggers leave out. Unless that `binds`, the job packages those files and warns. */
  readonly other_triggers?: readonly {
    readonly by: string;
    readonly include: readonly string[];
    readonly exclude: readonly string[];
    readonly binds: boolean;
  }[];
}

export interface Explanation {
  readonly folder: string;
  /** The pattern of the recipe that applies. */
  readonly recipe: string | null;
  /** As the first of `triggers` that makes a package gives them. */
  readonly name: string | null;
  readonly registry: string | null;
  readonly triggers: readonly TriggerExplanation[];
}

/** The folder need not exist. Values that only a run's event has are shown in capitals, as RUN_NAME. */
export async function explainFolder(
  stack: StackParts<'state' | 'config' | 'engine'>,
  uri: string,
): Promise<Explanation> {
  const { engine } = stack;
  const { folder } = parseSourcePrefix(uri.replace(/\/?$/, '/'), 'folder').decoded;
  engine.store.checkBucket(folder.bucket);
  const book = await readRulebook(stack);
  const message = {
    folder,
    trigger: { type: 'message' },
    fields: requestFor(folder, {}),
    isAutomatic: false,
  };
  const triggers = [
    { trigger: 'message', ...(await explainJob(engine, book, message)) },
    { trigger: 'watch', ...(await explainChoice(engine, book, choiceOfWatch(book, folder), WATCH_TRIGGER)) },
  ];
  for (const name of SOURCE_NAMES)
    triggers.push({ trigger: name, ...(await explainSource(engine, book, name, folder)) });
  const { name = null, registry = null } = triggers.find((one) => one.name !== undefined) ?? {};
  return {
    folder: displayFolder(folder),
    recipe: recipeFor(book.recipes, folder)?.pattern ?? null,
    name,
    registry,
    triggers,
  };
}

type Outcome = Omit<TriggerExplanation, 'trigger'>;

function choiceOfWatch(book: Rulebook, folder: Folder): Choice {
  const [watch, depth] = [watchOver(book.watches, folder), depthOf(folder.prefix)];
  if (!watch || watch.depth === depth) return chooseByWatch(book, folder);
  return {
    kind: 'ignored',
    reason: `The watch on ${quote(watch.prefix)} takes folders at depth ${watch.depth}, and this one is at ${depth}.`,
  };
}

async function explainSource(
  context: StoreContext,
  book: Rulebook,
  name: SourceName,
  folder: Folder,
): Promise<Outcome> {
  const ignored = whySourceSkips(book.sources, name, folder);
  if (ignored !== undefined) return { ignored };
  const standIns = SOURCES[name].values.map((value) => [value, value.toUpperCase()]);
  const run = { ...Object.fromEntries(standIns), run_id: folder.prefix.split('/').at(-2) ?? '' };
  return explainChoice(context, book, await chooseBySource(context, book, name, folder, run), {
    type: name,
    run,
  });
}

async function explainChoice(
  context: StoreContext,
  book: Rulebook,
  choice: Choice,
  trigger: Trigger,
): Promise<Outcome> {
  return choice.kind === 'ignored'
    ? { ignored: choice.reason }
    : explainJob(context, book, askedByEvent(choice, trigger));
}

async function explainJob(context: StoreContext, book: Rulebook, asked: Asked): Promise<Outcome> {
  try {
    const composed = await compose(context, book, asked);
    const { json, request, fromRecipe } = composed;
    const { name, registry } = await resolveTarget(request, context.store);
    const all = layered(json, fromRecipe);
    const fields = [...all].filter(([field]) => field !== 'source_prefix');
    return {
      name,
      registry,
      request: Object.fromEntries(Array.from(all, ([field, value]) => [field, toPlainJson(value)])),
      origins: Object.fromEntries(fields.map(([field]) => [field, originsOf(field, asked, composed)])),
      other_triggers: (request.otherSelections ?? []).flatMap(({ by, include, exclude, isBinding }) =>
        include.length + exclude.length > 0 ? { by, include, exclude, binds: isBinding } : [],
      ),
    };
  } catch (error) {
    const ignored = whyLeftToRun(book, asked, error);
    if (ignored !== undefined) return { ignored };
    const failure = asPermanent(error);
    if (!failure) throw error;
    return { error: { code: failure.code, message: failure.message } };
  }
}

function originsOf(
  field: string,
  { fields, implied = {} }: Asked,
  { fromRecipe, inherited }: Composed,
): string[] {
  const layers = {
    trigger: fields.get(field),
    'other trigger': inherited.get(field),
    recipe: fromRecipe.get(field),
    'built in': implied[field],
  };
  const origins = Object.entries(layers).flatMap(([origin, value]) =>
    (value ?? null) === null ? [] : origin,
  );
  // A job reads both metadata files, and lays the trigger's over the recipe's.
  return [...COMBINED_FIELDS, 'metadata_uri'].includes(field) ? origins : origins.slice(0, 1);
}
