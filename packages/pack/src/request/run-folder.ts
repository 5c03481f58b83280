import type { Folder } from '@baler/store';

/** Where HealthOmics puts what Nextflow's plugins write, a crate included, within a run's folder. */
export const RUN_OUTPUT = 'output/';

/** HealthOmics names a run's folder for its id, which is all digits. */
export function mayBeRunFolder({ prefix }: Folder): boolean {
  return /(?:^|\/)\d+\/$/.test(prefix);
}
