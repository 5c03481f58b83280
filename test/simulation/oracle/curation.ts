import { Violation } from '../world/violation.ts';
import type { Change } from '../world/witnessed-store.ts';
import { historyOf, jobOf, latestChanges, pointerChanges, type Subject } from './history.ts';
import { MANIFESTS, parseManifest, pinOf } from './quilt-format.ts';

export interface Command {
  readonly kind: 'tag' | 'rm' | 'copy';
  readonly label: string;
  /** Undefined for the removal of a whole package. */
  readonly topHash: string | undefined;
  /** False if it was refused. */
  readonly isDone: boolean;
  readonly startedStep: number;
  readonly endedStep: number;
}

const done = (commands: readonly Command[], kind: Command['kind']): Command[] =>
  commands.filter((command) => command.isDone && command.kind === kind);

const standing = (subject: Subject): Change[] => historyOf(subject).filter(({ text }) => text !== undefined);

const pinsOf = (manifest: Change | undefined) => parseManifest(manifest?.text ?? '').entries.map(pinOf);

/** A tagged revision is not removed, nor repointed while its pins exist. */
export function checkTags(subject: Subject, commands: readonly Command[]): void {
  const { store, bucket } = subject;
  for (const { topHash, endedStep } of done(commands, 'tag')) {
    if (!standing(subject).some(({ text }) => text === topHash))
      throw new Violation('tag stands', `${topHash} is tagged, and is not in the history.`);
    const manifests = store.changesTo(bucket, MANIFESTS + topHash);
    const tagged = pinsOf(manifests.findLast(({ step }) => step <= endedStep));
    const isRepointed = JSON.stringify(tagged) !== JSON.stringify(pinsOf(manifests.at(-1)));
    if (isRepointed && tagged.every(({ versionId }) => !store.expired.has(versionId)))
      throw new Violation('tag stands', `${topHash} was repointed after it had been tagged.`);
  }
}

/** A removal takes all that it names and nothing else, for good, and leaves `latest` right. */
export function checkRemovals(subject: Subject, commands: readonly Command[]): void {
  const takes = ({ topHash }: Command, { text }: Change) => topHash === undefined || topHash === text;
  const left = standing(subject);
  for (const pointer of pointerChanges(subject).filter(({ text }) => text !== undefined)) {
    const stands = left.some((other) => jobOf(other) === jobOf(pointer));
    const removals = commands.filter((command) => command.kind === 'rm' && takes(command, pointer));
    if (stands && removals.some(({ isDone, startedStep }) => isDone && pointer.step < startedStep))
      throw new Violation('stays removed', `The revision of ${jobOf(pointer)} came back.`);
    if (!stands && removals.length === 0)
      throw new Violation('one pointer', `Nobody removed the revision of ${jobOf(pointer)}.`);
  }
  const latest = latestChanges(subject).at(-1)?.text;
  if (latest !== left.at(-1)?.text)
    throw new Violation(
      'newest wins',
      `latest is ${latest}, but the newest pointer is ${left.at(-1)?.text}.`,
    );
}

/** A copy with data is never left pointing at its source. */
export function checkCopies({ store, bucket }: Subject, commands: readonly Command[]): void {
  for (const { topHash, label } of done(commands, 'copy')) {
    const pins = pinsOf(store.changesTo(bucket, MANIFESTS + topHash).at(-1));
    if (!pins.every(({ key }) => key.startsWith('copies/')))
      throw new Violation('own pins', `The copy ${label} points at its source.`);
  }
}
