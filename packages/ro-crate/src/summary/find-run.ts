import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import {
  namesProfile,
  PROCESS_RUN_PROFILE,
  PROVENANCE_RUN_PROFILE,
  RUN_TYPES,
  WORKFLOW_RUN_PROFILE,
} from '../vocabulary.ts';

const RUN_PROFILES = [PROCESS_RUN_PROFILE, WORKFLOW_RUN_PROFILE, PROVENANCE_RUN_PROFILE];

function declaresRun(crate: Crate): boolean {
  return crate.profiles.some((uri) => RUN_PROFILES.some((profile) => namesProfile(uri, profile)));
}

export function mainWorkflow(crate: Crate): Entity | undefined {
  return crate.follow(crate.root, 'mainEntity').find(isWorkflow);
}

function isWorkflow(entity: Entity): boolean {
  return entity.is('ComputationalWorkflow', 'SoftwareSourceCode');
}

/**
 * The actions that ran the main workflow: tasks are actions too, so the type is not enough.
 * A run crate without a workflow has the actions that its root mentions, or else all of them.
 */
export function findRuns(crate: Crate): Entity[] {
  const actions = crate.entities(...RUN_TYPES);
  const [main] = crate.follow(crate.root, 'mainEntity');
  if (main && isWorkflow(main)) {
    return actions.filter((action) =>
      crate.follow(action, 'instrument').some(({ json }) => json === main.json),
    );
  }
  if (!declaresRun(crate)) return [];
  const mentioned = crate.follow(crate.root, 'mentions').filter((entity) => entity.is(...RUN_TYPES));
  return mentioned.length > 0 ? [...new Map(mentioned.map((run) => [run.json, run])).values()] : actions;
}

/** Whether the crate records a run, unlike the crate in a pipeline's source code. */
export function isRunCrate(crate: Crate): boolean {
  return declaresRun(crate) || findRuns(crate).length > 0;
}
