import type { World } from '../world/world.ts';
import { backlog } from './backlog.ts';
import { curation } from './curation.ts';
import { edits } from './edits.ts';
import { largeJobs, largeTakeovers, messages, retries, takeovers } from './messages.ts';
import { races } from './races.ts';
import { reuploads, seesaw } from './repeats.ts';
import { besideQuilt3, churn } from './rivals.ts';
import { triggers } from './triggers.ts';
import { watches } from './watches.ts';

export interface Scenario {
  readonly name: string;
  /** Its runs out of every sum of all shares. */
  readonly share: number;
  /** Throws if a promise was broken. */
  readonly play: (world: World) => Promise<void>;
}

export const SCENARIOS: readonly Scenario[] = [
  { name: 'races', share: 69, play: races },
  { name: 'churn', share: 10, play: churn },
  { name: 'beside-quilt3', share: 10, play: besideQuilt3 },
  { name: 'messages', share: 50, play: messages },
  { name: 'takeovers', share: 10, play: takeovers },
  { name: 'retries', share: 20, play: retries },
  { name: 'large-jobs', share: 30, play: largeJobs },
  { name: 'large-takeovers', share: 5, play: largeTakeovers },
  { name: 'seesaw', share: 30, play: seesaw },
  { name: 'reuploads', share: 20, play: reuploads },
  { name: 'watches', share: 20, play: watches },
  { name: 'edits', share: 90, play: edits },
  { name: 'triggers', share: 20, play: triggers },
  { name: 'curation', share: 30, play: curation },
  { name: 'backlog', share: 1, play: backlog },
];
