import { createHash } from 'node:crypto';
import type { ObjectLocation, RecordFormat } from '@baler/store';
import * as z from 'zod';

const PUBLICATIONS_PREFIX = '.quilt/baler/publications/';

const version = z.object({
  version: z.string(),
  /** The revision's URI. */
  package: z.string(),
  top_hash: z.string(),
  path: z.string().optional(),
  minimal: z.boolean(),
  include_run_data: z.boolean(),
  /** Absent while it is being sent, and for as long as the hub's answer is unknown. */
  url: z.string().optional(),
  published: z.string().optional(),
});

const publications = z.object({
  hub: z.string(),
  source_url: z.string(),
  /** Whoever holds it is the one publisher that talks to the hub about this workflow. */
  lease: z.object({ owner: z.string(), until_ms: z.number() }).optional(),
  versions: z.array(version),
});

export type PublishedVersion = z.infer<typeof version>;
export type Publications = z.infer<typeof publications>;

export const PUBLICATIONS: RecordFormat<Publications> = {
  what: 'publication record',
  version: 1,
  maxBytes: 4 * 1024 * 1024,
  schema: publications,
  remedy: 'Restore an earlier version of it, or delete it: the hub ignores a version that it has.',
};

/** One record for each workflow on a hub, since two first versions sent at once would make two workflows. */
export function publicationsAt(registry: string, hub: string, sourceUrl: string): ObjectLocation {
  const digest = createHash('sha256').update(`${hub}\n${sourceUrl}`).digest('hex');
  return { bucket: registry, key: `${PUBLICATIONS_PREFIX}${digest}.json` };
}
