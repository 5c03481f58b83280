import { convertTests, type Edit, editCrate, initCrate, rescanCrate, type Saved } from '@baler/exchange';
import type { JsonObject } from '@baler/manifest';
import { CrateError, MAX_CRATE_BYTES, patchCrate } from '@baler/ro-crate';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { readInput } from '../read-input.ts';
import { addition } from './add-kinds.ts';
import { checkLinks, isRootId, readAssignments } from './assignments.ts';
import { atLocation } from './at-location.ts';
import type { AddFlags, InitFlags, RevisionFlags, ScanFlags, SetFlags } from './flags.ts';

type Arguments = readonly string[];

export async function reportSaved(
  saved: Saved,
  { output }: Invocation,
  shownIds: readonly string[] = [],
): Promise<Verdict> {
  output.warnings(saved.warnings);
  await output.result(saved, [`${saved.status} ${saved.location}`, ...shownIds.map((id) => `  ${id}`)]);
  return 'ok';
}

function editing(
  where: string,
  flags: RevisionFlags,
  invocation: Invocation,
  makeEdit: () => Edit | Promise<Edit>,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, waiter) =>
    reportSaved(await editCrate(waiter, location, await makeEdit()), invocation),
  );
}

export function runInit([where = '']: Arguments, flags: InitFlags, invocation: Invocation): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, waiter) => {
    const { name, description, license, crateVersion: version } = flags;
    const datePublished = flags.date ?? new Date(waiter.clock.nowMs()).toISOString().replace(/T.*/, '');
    const saved = await initCrate(
      waiter,
      location,
      { name, description, license, datePublished, version },
      flags.exclude,
    );
    const lacking = Object.entries({ name, description, license }).flatMap(([key, value]) =>
      value ? [] : [key],
    );
    if (lacking.length > 0) {
      invocation.output.note(
        `To be valid the crate still needs: ${lacking.join(', ')}. Use "baler crate set".`,
      );
    }
    return reportSaved(saved, invocation);
  });
}

export function runRescan(
  [where = '']: Arguments,
  flags: ScanFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, waiter) => {
    const edited = await rescanCrate(waiter, location, flags.exclude);
    return reportSaved(edited, invocation, edited.ids);
  });
}

export function runAdd(
  [where = '', kind = '', what = '', ...assignments]: Arguments,
  flags: AddFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, waiter) => {
    const edit = addition(kind, what, flags, readAssignments(assignments), location.loneFile === undefined);
    const edited = await editCrate(waiter, location, edit);
    // The id is made for the user, who needs it to link to the entity or change it.
    return reportSaved(edited, invocation, edited.ids);
  });
}

export function runSet(
  [where = '', id = '', ...assignments]: Arguments,
  flags: SetFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { unset = [], rename, append } = flags;
  return editing(where, flags, invocation, () => {
    if (assignments.length + unset.length === 0 && rename === undefined) {
      throw new UsageError('Give an id and then name=value, --unset or --rename. The root is "./".');
    }
    const properties = readAssignments(assignments);
    if (id === '@context') return termDefinitions(properties, flags);
    return (crate) => {
      const entity = isRootId(id) ? crate.root : crate.require(id);
      checkLinks(crate, properties);
      crate.update(entity.id, new Map(unset.map((name) => [name, null])));
      if (append) crate.append(entity.id, properties);
      else crate.update(entity.id, properties);
      if (rename !== undefined) crate.rename(entity.id, rename);
      return [entity.id];
    };
  });
}

function termDefinitions(terms: JsonObject, { unset, rename }: SetFlags): Edit {
  const isUrl = (meaning: unknown): boolean =>
    typeof meaning === 'string' && /^[a-z][\w+.-]*:\S+$/i.test(meaning);
  if (unset || rename !== undefined || ![...terms.values()].every(isUrl))
    throw new UsageError('"@context" takes only definitions, as in sample=https://example.org/terms#sample.');
  return (crate) => {
    crate.addContext(terms);
    return [];
  };
}

export function runRemove(
  [where = '', ...ids]: Arguments,
  flags: RevisionFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return editing(where, flags, invocation, () => (crate) => {
    crate.remove(...ids);
    return ids;
  });
}

export function runPatch(
  [where = '', file = '']: Arguments,
  flags: RevisionFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return editing(where, flags, invocation, async () => {
    const patch = await readInput(file, 'the patch', MAX_CRATE_BYTES);
    return (crate) => {
      try {
        const { added, updated } = patchCrate(crate, patch);
        return [...added, ...updated];
      } catch (error) {
        throw error instanceof CrateError
          ? new UsageError(`The patch was not applied. ${error.message}`)
          : error;
      }
    };
  });
}

export function runConvertTests(
  [where = '']: Arguments,
  flags: RevisionFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, waiter) => {
    return reportSaved(await convertTests(waiter, location), invocation);
  });
}
