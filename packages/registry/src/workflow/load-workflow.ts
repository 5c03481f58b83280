import {
  AbridgedList,
  excerpt,
  type ObjectStore,
  PackagingError,
  readSmall,
  type StoreContext,
} from '@baler/store';
import { MAX_CHECK_MS, withinTimeLimit } from './time-limit.ts';
import type { Workflow } from './workflow.ts';

export const MAX_CONFIG_BYTES = 256 * 1024;

const CONFIG_KEY = '.quilt/workflows/config.yml';

const NO_WORKFLOW: Workflow = {
  stamp: undefined,
  maxEntries: undefined,
  checkPackage: () => {},
  checkEntries: async () => {},
};

/** `requested` is the request's `workflow`: undefined asks for the default, and "" for none. */
export async function loadWorkflow(
  store: ObjectStore,
  registry: string,
  requested: string | undefined,
  signal?: AbortSignal,
): Promise<Workflow> {
  const location = { bucket: registry, key: CONFIG_KEY };
  const file = await readSmall(store, location, MAX_CONFIG_BYTES, 'workflow config', signal);
  if (file === undefined) {
    if (!requested) return NO_WORKFLOW;
    throw new PackagingError(
      'WorkflowRejected',
      `The request names the workflow ${excerpt(requested)}, but there is no s3://${registry}/${CONFIG_KEY}. ` +
        'Add that file, or leave "workflow" out.',
    );
  }
  // Most registries have no config, and their jobs should not wait for yaml and ajv to load.
  const { configuredWorkflow } = await import('./configured-workflow.ts');
  const ref = { ...location, versionId: file.info.versionId };
  return configuredWorkflow(store, { ref, bytes: file.bytes, signal }, requested);
}

/** Throws `WorkflowRejected` if the registry lists its successors, and does not allow this copy. */
export async function checkSuccessor(
  { store, signal }: StoreContext,
  registry: string,
  target: string,
  withData: boolean,
): Promise<void> {
  const file = await readSmall(
    store,
    { bucket: registry, key: CONFIG_KEY },
    MAX_CONFIG_BYTES,
    'workflow config',
    signal,
  );
  if (!file) return;
  const subject = `The workflow config s3://${registry}/${CONFIG_KEY}`;
  const { parseConfig } = await import('./config.ts');
  const { successors } = withinTimeLimit('Reading the workflow config', MAX_CHECK_MS, () =>
    parseConfig(file.bytes, subject),
  );
  const rule = successors?.[`s3://${target}`] ?? successors?.[`s3://${target}/`];
  if (!successors || (rule && (rule.copy_data ?? withData) === withData)) return;
  const reason = rule
    ? `sets "copy_data" to ${!withData} for s3://${target}. ${withData ? 'Leave out' : 'Give'} --with-data.`
    : `allows copies only to ${AbridgedList.of(Object.keys(successors).map(excerpt))}. Choose one, or add s3://${target} to its "successors".`;
  throw new PackagingError('WorkflowRejected', `${subject} ${reason}`);
}
