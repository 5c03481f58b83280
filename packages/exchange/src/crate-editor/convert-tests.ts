import {
  addOldSuite,
  type Crate,
  CrateError,
  MAX_OLD_TESTS_BYTES,
  OLD_TESTS_FILE,
  type OldDefinition,
  type OldSuite,
  readOldTests,
} from '@baler/ro-crate';
import { PackagingError, quote, type Warning } from '@baler/store';
import { type Edited, editCrate, openForWriting, untilSaved, type Waiter } from './edit-crate.ts';
import type { Checkout, CrateLocation } from './location.ts';
import { withCheckout } from './read-crate.ts';

/**
 * Describes the suites of Life Monitor's old file in the crate. It is rehearsed first, so a refusal writes
 * nothing. Inline definitions are saved before the crate, which therefore never names a missing file.
 */
export async function convertTests(waiter: Waiter, location: CrateLocation): Promise<Edited> {
  const all = await withCheckout(location, (checkout) => rehearse(location, checkout));
  const suites = all.filter(hasTests);
  for (const { definition } of suites) {
    if (!definition?.content) continue;
    const { path, content } = definition;
    await untilSaved(waiter, location, async (checkout) =>
      (await isPresent(checkout, definition)) ? checkout.unchanged(path) : checkout.save(path, content),
    );
  }
  const edited = await editCrate(waiter, location, (crate) => addSuites(crate, suites));
  const warnings = all.filter((suite) => !hasTests(suite)).map(leftOut);
  return { ...edited, warnings: [...edited.warnings, ...warnings] };
}

function hasTests({ instances, definition }: OldSuite): boolean {
  return instances.length > 0 || definition !== undefined;
}

function addSuites(crate: Crate, suites: readonly OldSuite[]): string[] {
  return suites.map((suite) => addOldSuite(crate, suite).id);
}

async function rehearse(location: CrateLocation, checkout: Checkout): Promise<OldSuite[]> {
  const { crate } = await openForWriting(location, checkout);
  const bytes = location.loneFile ? undefined : await checkout.read(OLD_TESTS_FILE, MAX_OLD_TESTS_BYTES);
  if (!bytes) {
    throw new PackagingError(
      'InvalidRequest',
      `${quote(location.name)} has no ${OLD_TESTS_FILE}. Name the crate's folder.`,
    );
  }
  try {
    const suites = readOldTests(bytes);
    addSuites(crate, suites.filter(hasTests));
    for (const { definition } of suites) {
      if (!definition || (await isPresent(checkout, definition)) || definition.content) continue;
      throw new CrateError(
        'invalid',
        `There is no file ${quote(definition.path)}. Add it, or correct "path".`,
      );
    }
    return suites;
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    const code = cause.kind === 'limit' ? 'LimitExceeded' : 'CrateRejected';
    throw new PackagingError(code, `${OLD_TESTS_FILE} was not converted. ${cause.message}`, { cause });
  }
}

async function isPresent(checkout: Checkout, { path, content }: OldDefinition): Promise<boolean> {
  const held = await checkout.read(path, content?.length ?? 0);
  if (!held || !content || Buffer.compare(held, content) === 0) return held !== undefined;
  throw new CrateError('conflict', `${quote(path)} exists with other content. Rename it.`);
}

function leftOut({ name }: OldSuite): Warning {
  const message = `The suite ${quote(name)} has no instance and no definition, so it was left out.`;
  return { code: 'CrateIncomplete', message };
}
