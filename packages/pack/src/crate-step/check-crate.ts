import { applyProfile, loadProfile } from '@baler/exchange';
import { type Crate, type Entity, idToPaths, Payload, redactSecrets, validateCrate } from '@baler/ro-crate';
import { AbridgedList, excerpt, type ObjectRef, quote, type StoreContext } from '@baler/store';
import { type Complaints, naming } from './complaints.ts';
import type { FoundCrate } from './find-crate.ts';
import type { PinnedFolder } from './pinned-folder.ts';

/** These rules say that a file is missing, which has a message of its own. */
const MISSING_FILE_RULES = ['B14', 'W4'];
const MAX_ID_CHARS = 1024;

/** Checks the crate's rules, and its files against the package's in one pass. */
export async function checkCrate(
  folder: PinnedFolder,
  { crate, prefix, metadataPath, isGenerated }: FoundCrate,
): Promise<Complaints> {
  const payload = new Payload(crate);
  for await (const { key } of folder.files) if (key.startsWith(prefix)) payload.see(key.slice(prefix.length));
  const isLeftOut = (entity: Entity): boolean =>
    idToPaths(entity.id).some((path) => !folder.isWanted(prefix + path + (entity.is('Dataset') ? '/_' : '')));
  const missing = payload.missing().filter((entity) => !isLeftOut(entity));
  const files = named(missing.filter((entity) => !entity.is('Dataset')));
  const folders = named(missing.filter((entity) => entity.is('Dataset')));

  const { findings } = await validateCrate(crate, { metadataPath, payload });
  const broken = new AbridgedList();
  for (const { rule, severity, entity, message } of findings) {
    if (severity !== 'error' || MISSING_FILE_RULES.includes(rule)) continue;
    const where = entity === null ? '' : ` at ${excerpt(redactSecrets(entity))}`;
    broken.add(`${rule}${where} (${redactSecrets(message)})`);
  }
  const remedy = isGenerated
    ? 'It was generated, so give what it lacks in "crate.create", as in {"license": "CC-BY-4.0"}.'
    : '"baler crate validate" lists them all.';
  return {
    faults: [
      ...naming(
        files,
        `The crate describes files that are not in the package: ${files}. Add them, or remove them from the crate.`,
      ),
      ...naming(broken, `The crate breaks rules of RO-Crate: ${broken}. ${remedy}`),
    ],
    doubts: naming(
      folders,
      `The crate describes folders that hold no packaged file: ${folders}. Add their files, unless they are meant to be empty.`,
    ),
    unlisted: isGenerated ? undefined : payload.unlistedMessage(),
  };
}

function named(entities: readonly Entity[]): AbridgedList {
  return AbridgedList.of(entities.map(({ id }) => quote(redactSecrets(id).slice(0, MAX_ID_CHARS))));
}

/** For a job: a sentence about what breaks the profile, or none. */
export async function profileFaults(context: StoreContext, crate: Crate, ref: ObjectRef): Promise<string[]> {
  const profile = await loadProfile(context, ref);
  const broken = new AbridgedList();
  for (const { rule, severity, entity, message } of applyProfile(crate, profile).findings) {
    if (severity === 'error')
      broken.add(`${rule} at ${excerpt(redactSecrets(entity ?? ''))} (${redactSecrets(message)})`);
  }
  return naming(
    broken,
    `The crate does not fit the profile ${excerpt(profile.name)}: ${broken}. "baler crate validate --profile" lists them all.`,
  );
}
