import { NAMED_PACKAGES_PREFIX } from '@baler/manifest';
import { HEAD_PREFIX } from '@baler/registry';
import { OBJECT_CREATED, S3_EMITTER } from '../events/event-key.ts';
import type { EventRule } from '../events/event-router.ts';

/** Every program writes pointers. Baler also swaps a head when it repoints a manifest, which moves no pointer. */
const SIGNS_OF_CHANGE = [NAMED_PACKAGES_PREFIX, HEAD_PREFIX];

/** S3 tells of a change, whoever made it, so no job has to. */
export function indexRule(registries: readonly string[]): EventRule {
  return {
    id: 'ChangedRegistry',
    description: "A registry's packages have changed",
    pattern: {
      source: [S3_EMITTER],
      'detail-type': [OBJECT_CREATED, 'Object Deleted'],
      detail: {
        bucket: { name: registries },
        object: { key: SIGNS_OF_CHANGE.map((prefix) => ({ prefix })) },
      },
    },
  };
}

export function outdatesIndex(key: string): boolean {
  return SIGNS_OF_CHANGE.some((prefix) => key.startsWith(prefix));
}
