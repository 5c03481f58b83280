import { excerpt, type ObjectStore, PackagingError, readSmall } from '@baler/store';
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
