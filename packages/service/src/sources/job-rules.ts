import type { JsonValue } from '@baler/manifest';
import { type PackagingRequest, parseRequest } from '@baler/pack';
import type { WarningCode } from '@baler/store';
import * as z from 'zod';
import { requestBehind } from './all-sources.ts';
import type { Trigger } from './trigger.ts';

const texts = z.array(z.string()).readonly();

/** What a stack decided for a job when it admitted it, and that no field of a request can say. */
export const jobRules = z.object({
  /** The pattern of the recipe that applied. */
  recipe: z.string().optional(),
  /** A request with the recipe's metadata, which is kept apart from the job's own, since it is no edit. */
  supplied: z.string().optional(),
  name_is_derived: z.boolean().optional(),
  other_selections: z
    .array(
      z.object({ by: z.string(), include: texts, exclude: texts, offLimits: texts, isBinding: z.boolean() }),
    )
    .optional(),
  places: z
    .object({
      folder: z.string(),
      all: z.array(z.object({ by: z.string(), top: z.string(), exclude: texts, only: texts, except: texts })),
    })
    .optional(),
  run_outputs: z.object({ bucket: z.string(), key: z.string() }).optional(),
  /** See `Chosen`. */
  disclaimer: z
    .object({ code: z.custom<WarningCode>((code) => typeof code === 'string'), message: z.string() })
    .optional(),
});

export type JobRules = z.infer<typeof jobRules>;

export function requestUnder(json: JsonValue, trigger: Trigger, rules: JobRules = {}): PackagingRequest {
  const request = requestBehind(json, trigger);
  const { supplied, disclaimer } = rules;
  return {
    ...request,
    supplied: supplied === undefined ? undefined : parseRequest(supplied),
    nameIsDerived: rules.name_is_derived,
    otherSelections: rules.other_selections,
    places: rules.places,
    runOutputs: rules.run_outputs,
    ...(disclaimer && { addedMetadata: undefined, warnings: [...request.warnings, disclaimer] }),
  };
}
