import { type Seen, toPlainSettings } from '@baler/service';
import * as z from 'zod';
import { typedObject } from './folder-form.ts';

/**
 * What a form of settings sends: only the fields that were changed, each whole, with null for one that was emptied.
 * `defaults` is JSON as it was typed. The function that stores them checks the others.
 */
export const settingChanges = z
  .looseObject({ defaults: z.string().or(z.looseObject({})).optional(), seen: z.looseObject({}).default({}) })
  .transform(
    ({ seen, defaults, ...others }): { given: Record<string, unknown>; replaced: string[]; seen: Seen } => {
      const parsed =
        typeof defaults === 'string'
          ? toPlainSettings(typedObject(defaults, 'The request defaults'))
          : defaults;
      const changes = Object.entries({ ...others, defaults: parsed }).filter(
        ([, value]) => value !== undefined,
      );
      return {
        given: Object.fromEntries(changes.filter(([, value]) => value !== null)),
        replaced: changes.map(([name]) => name),
        seen,
      };
    },
  );
