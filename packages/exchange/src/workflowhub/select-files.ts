import { type Crate, type Entity, idToPaths, isRunCrate, PREVIEW_FILE, RUN_TYPES } from '@baler/ro-crate';
import { LICENSE_FILE } from './detect-license.ts';

export interface Selection {
  /** Only the files and folders that the crate describes. */
  readonly minimal: boolean;
  readonly includeRunData: boolean;
}

/** Whether a path from the crate's folder is sent. */
export type FileChoice = (path: string) => boolean;

const PAPERS = /^(?:readme|citations?|changelog)(?:\.(?:md|txt|rst|cff))?$|^nextflow_schema\.json$/i;
/** What engines leave in the folder that a pipeline was started from, and local secrets. */
const LEFT_BY_RUNS =
  /^(?:work|results)\/|(?:^|\/)(?:\.nextflow|\.snakemake|\.git|pipeline_info)\/|(?:^|\/)(?:\.nextflow\.log|\.env)(?:\.[^/]*)?$/;
/** Beside a run's crate, this is nf-prov's copy of the resolved configuration, secrets included. */
const RESOLVED_CONFIG = 'nextflow.config';

/** Crates from before the run profiles have no action, and give files as the workflow's inputs and outputs. */
export function recordsRun(crate: Crate): boolean {
  const [main] = crate.follow(crate.root, 'mainEntity');
  const namesData = ['input', 'output'].some((property) =>
    crate.follow(main, property).some(({ isData }) => isData),
  );
  return (
    namesData ||
    isRunCrate(crate) ||
    crate.entities('CreateAction').some((action) => action.has('instrument'))
  );
}

/** The main workflow, and the scripts, diagrams, tests and licence that go with it. */
export function workflowParts(crate: Crate): Entity[] {
  const ofRuns = new Set(
    crate
      .entities(...RUN_TYPES)
      .flatMap((action) => [...crate.follow(action, 'object'), ...crate.follow(action, 'result')])
      .map(({ id }) => id),
  );
  const [main] = crate.follow(crate.root, 'mainEntity');
  const parts = new Map<string, Entity>();
  const take = (entities: readonly Entity[]): void => {
    for (const entity of entities) {
      const isPart = entity.id === main?.id || (!ofRuns.has(entity.id) && entity.id !== crate.root.id);
      if (isPart) parts.set(entity.id, entity);
    }
  };
  take([...(main ? [main] : []), ...crate.follow(crate.root, 'license')]);
  take(crate.entities('ComputationalWorkflow', 'SoftwareSourceCode', 'TestDefinition'));
  for (const part of parts.values())
    take(['hasPart', 'image', 'subjectOf'].flatMap((property) => crate.follow(part, property)));
  return [...parts.values()];
}

/**
 * Of a run's folder, only what is known to be the workflow's is sent, since anything else may be data.
 * The preview is never sent: it holds a copy of the metadata as it was.
 */
export function chooseFiles(crate: Crate, { minimal, includeRunData }: Selection): FileChoice {
  const isRun = recordsRun(crate);
  const isDescribed = within(crate.dataEntities());
  const isPart = within(workflowParts(crate));
  return (path) => {
    if (path === PREVIEW_FILE || path.startsWith('ro-crate-preview_files/')) return false;
    if (PAPERS.test(path) || LICENSE_FILE.test(path)) return true;
    if (minimal && !isDescribed(path)) return false;
    if (includeRunData) return true;
    return !LEFT_BY_RUNS.test(path) && (!isRun || (isPart(path) && path !== RESOLVED_CONFIG));
  };
}

function within(entities: readonly Entity[]): FileChoice {
  const paths = new Set(entities.flatMap((entity) => (entity.isData ? idToPaths(entity.id) : [])));
  return (path) => {
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
      if (paths.has(path.slice(0, end))) return true;
    return paths.has(path);
  };
}
