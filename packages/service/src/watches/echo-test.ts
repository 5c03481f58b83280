import type { Announcement, Window } from './window.ts';

/*
 * A slow loop and a steady instrument both change a folder soon after each announcement. But an instrument
 * goes on when the announcement is kept back, and a loop falls silent. So after a long run of such echoes
 * the announcement is held. A file that comes meanwhile clears the folder, at the price of one late revision.
 */

/** A change that comes later than this after an announcement is not taken for an answer to it. */
const ECHO_WITHIN_MS = 15 * 60_000;
const HOLD_PERIODS = 3;
/** One silent hold can be an instrument's pause. */
const SILENT_HOLDS_TO_TRIP = 2;

export type EchoVerdict =
  | { readonly kind: 'announce'; readonly echoes: number; readonly period_ms: number }
  | { readonly kind: 'hold'; readonly hold: NonNullable<Window['hold']> }
  | { readonly kind: 'loop'; readonly echoes: number };

const NO_ECHO: EchoVerdict = { kind: 'announce', echoes: 0, period_ms: 0 };

/** For a window that is ready, in a folder that has changed since it was last announced. */
export function testForEcho(
  window: Window,
  announced: Announcement | undefined,
  { fingerprint, nowMs, limit }: { fingerprint: string; nowMs: number; limit: number },
): EchoVerdict {
  if (!announced || window.opened_ms - announced.at_ms > ECHO_WITHIN_MS) return NO_ECHO;
  const { hold, last_activity_ms: activity_ms } = window;
  const echoes = announced.echoes + 1;
  if (hold) {
    if (fingerprint !== hold.fingerprint) return NO_ECHO;
    if (nowMs < hold.until_ms) return { kind: 'hold', hold: { ...hold, activity_ms } };
    return { kind: 'announce', echoes, period_ms: hold.period_ms };
  }
  if (echoes >= limit + SILENT_HOLDS_TO_TRIP) return { kind: 'loop', echoes };
  const period_ms = Math.max(announced.period_ms, nowMs - announced.at_ms);
  if (echoes < limit) return { kind: 'announce', echoes, period_ms };
  return {
    kind: 'hold',
    hold: { until_ms: nowMs + HOLD_PERIODS * period_ms, activity_ms, period_ms, fingerprint },
  };
}
