import { existsSync, readFileSync, statSync } from 'node:fs';
import { toPlainSettings } from '@baler/service';
import { PackagingError, parseJsonInput } from '@baler/store';
import * as z from 'zod';
import { parseSettings, type Settings } from '../settings.ts';

export const SETTINGS_FILE = 'baler.deploy.json';
export const DEFAULT_STACK_NAME = 'Baler';
export const MAX_SETTINGS_BYTES = 1024 ** 2;
const MAX_SETTINGS_DEPTH = 32;

export interface DeploySettings {
  readonly stackName: string;
  /** Undefined when no bucket has been named. */
  readonly settings: Settings | undefined;
}

const fileContent = z.looseObject({
  stackName: z
    .string()
    .regex(/^[A-Za-z][A-Za-z0-9-]{0,127}$/, 'Use letters, digits and "-", starting with a letter.')
    .default(DEFAULT_STACK_NAME),
});

export function readDeploySettings(env: NodeJS.ProcessEnv): DeploySettings {
  const path = env.BALER_DEPLOY_SETTINGS || SETTINGS_FILE;
  const { stackName, ...props } = readFile(path, Boolean(env.BALER_DEPLOY_SETTINGS));
  const listed = (env.BALER_BUCKETS ?? '').split(/[\s,]+/).filter(Boolean);
  if (listed.length > 0 && 'buckets' in props) {
    throw new Error(`Both BALER_BUCKETS and ${path} name buckets. Unset BALER_BUCKETS, or remove "buckets".`);
  }
  const named = listed.length > 0 ? { ...props, buckets: listed } : props;
  return { stackName, settings: Object.keys(named).length > 0 ? parseSettings(named) : undefined };
}

function readFile(path: string, required: boolean): z.infer<typeof fileContent> {
  if (!existsSync(path)) {
    if (required) throw new Error(`BALER_DEPLOY_SETTINGS names ${path}, which does not exist.`);
    return fileContent.parse({});
  }
  if (statSync(path).size > MAX_SETTINGS_BYTES) {
    throw new PackagingError(
      'LimitExceeded',
      `${path} is over ${MAX_SETTINGS_BYTES} bytes. Check that it is the settings file.`,
    );
  }
  const json = parseJsonInput(readFileSync(path), {
    subject: path,
    code: 'InvalidRequest',
    maxDepth: MAX_SETTINGS_DEPTH,
  });
  const parsed = fileContent.safeParse(toPlainSettings(json));
  if (!parsed.success) throw new Error(`${path} is not valid:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}
