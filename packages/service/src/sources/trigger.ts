import * as z from 'zod';

/** The `source` field of Baler's own events. */
export const BALER_EMITTER = 'baler';
export const OBJECTS_READY = 'package-objects-ready';

/** What began a job, as its record keeps it. */
export const trigger = z.object({
  /** `message`, `objects-ready`, `event`, or the name of a source, which may be one that a later release added. */
  type: z.string(),
  event_id: z.string().optional(),
  event_source: z.string().optional(),
  /** What an event says of the pipeline run that it announces. */
  run: z.record(z.string(), z.string()).optional(),
});

export type Trigger = z.infer<typeof trigger>;

export const WATCH_TRIGGER: Trigger = { type: 'objects-ready', event_source: BALER_EMITTER };

/** False for the same event from Quilt's Event-Driven Packaging, which no watch stands behind. */
export function isFromWatch({ type, event_source }: Trigger): boolean {
  return type === 'objects-ready' && event_source === BALER_EMITTER;
}
