import type { EventRule } from '../events/event-router.ts';

export const CRATE_METADATA_FILE = 'ro-crate-metadata.json';
export const CRATE_WORKBOOK_FILE = 'ro-crate-metadata.xlsx';

/** Whole names, so that neither a detached crate nor Excel's `~$` lock file counts. */
const CRATE_FILES = [CRATE_METADATA_FILE, CRATE_WORKBOOK_FILE, `additional-${CRATE_WORKBOOK_FILE}`];

/** Whether this object describes the folder that holds it. */
export function isCrateFile(key: string): boolean {
  return CRATE_FILES.includes(key.slice(key.lastIndexOf('/') + 1));
}

/** The rules stay on whatever the toggles say, so that no redeploy can undo a toggle. */
export function packagerRules(buckets: readonly string[] | 'all'): EventRule[] {
  return [
    {
      id: 'Omics',
      description: 'A HealthOmics run has completed',
      pattern: {
        source: ['aws.omics'],
        'detail-type': ['Run Status Change'],
        detail: { status: ['COMPLETED'] },
      },
    },
    {
      id: 'RoCrate',
      description: 'An RO-Crate metadata file or workbook was written',
      pattern: {
        source: ['aws.s3'],
        'detail-type': ['Object Created'],
        detail: {
          ...(buckets !== 'all' && { bucket: { name: buckets } }),
          object: { key: CRATE_FILES.flatMap((name) => [{ suffix: `/${name}` }, name]) },
        },
      },
    },
  ];
}
