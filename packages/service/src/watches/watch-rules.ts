import { REGISTRY_PREFIX } from '@baler/store';
import { formEncoded, OBJECT_CREATED, S3_EMITTER } from '../events/event-key.ts';
import type { EventRule } from '../events/event-router.ts';
import { folderAt } from '../settings/prefix.ts';
import type { StackConfig } from '../settings/stack-config.ts';
import { BALER_EMITTER, OBJECTS_READY } from '../sources/trigger.ts';

/** No bucket means every bucket. */
interface Scope {
  readonly suffix: string;
  readonly bucket: string | undefined;
  readonly prefixes: readonly string[];
}

/** To the watch queue. One for each bucket, since a pattern cannot pair buckets with their prefixes. */
export function objectRules(watchable: StackConfig['watchable']): EventRule[] {
  return scopesOf(watchable).map(({ suffix, bucket, prefixes }) => ({
    id: `WatchedObjects${suffix}`,
    description: 'An object was written where a watch can be',
    pattern: {
      source: [S3_EMITTER],
      'detail-type': [OBJECT_CREATED],
      detail: {
        ...(bucket !== undefined && { bucket: { name: [bucket] } }),
        object: {
          key: prefixes.includes('')
            ? [{ 'anything-but': { prefix: REGISTRY_PREFIX } }]
            : [...new Set(prefixes.flatMap((prefix) => [prefix, formEncoded(prefix)]))].map((prefix) => ({
                prefix,
              })),
        },
      },
    },
  }));
}

/** To the packager queue, from the bus that gets Baler's events. Another stack's folders do not match. */
export function readyRules(watchable: StackConfig['watchable']): EventRule[] {
  return scopesOf(watchable).map(({ suffix, bucket, prefixes }) => ({
    id: `WatchedFolder${suffix}`,
    description: 'A watched folder is ready',
    pattern: {
      source: [BALER_EMITTER],
      'detail-type': [OBJECTS_READY],
      ...(bucket !== undefined && {
        detail: {
          bucket: [bucket],
          ...(!prefixes.includes('') && { prefix: prefixes.map((prefix) => ({ prefix })) }),
        },
      }),
    },
  }));
}

function scopesOf(watchable: StackConfig['watchable']): Scope[] {
  if (watchable === 'all') return [{ suffix: '', bucket: undefined, prefixes: [''] }];
  const roots = watchable.map(folderAt);
  return [...new Set(roots.map(({ bucket }) => bucket))].map((bucket, index) => ({
    suffix: `${index + 1}`,
    bucket,
    prefixes: roots.filter((root) => root.bucket === bucket).map(({ prefix }) => prefix),
  }));
}
