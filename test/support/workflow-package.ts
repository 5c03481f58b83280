import { prepareSubmission, publishPackage } from '@baler/exchange';
import { withPackage } from '@baler/registry';
import { collect } from '@baler/store';
import { workflowHub } from '../../packages/wiring/src/workflowhub.ts';
import { createLab } from './lab.ts';
import { CRATE, crateText } from './sample-crate.ts';
import { TEAM, TOKEN } from './seek.ts';

export const URI = 'quilt+s3://lab-data#package=runs/r1';
export const SOURCE = 'https://git.example.org/lab/qc';
export const link = (id) => ({ '@id': id });
const USUAL = { minimal: false, includeRunData: false };

export function workflowCrate({ main = 'main.nf', files = [], root = {}, workflow = {}, others = [] } = {}) {
  const parts = [
    main,
    ...files,
    ...others.filter((it) => it['@type'].includes('File')).map((it) => it['@id']),
  ];
  return crateText(files, { mainEntity: link(main), hasPart: parts.map(link), ...root }, [
    {
      '@id': main,
      '@type': ['File', 'SoftwareSourceCode', 'ComputationalWorkflow'],
      name: 'lab/qc',
      codeRepository: SOURCE,
      programmingLanguage: link('#nextflow'),
      ...workflow,
    },
    {
      '@id': '#nextflow',
      '@type': 'ComputerLanguage',
      name: 'Nextflow',
      url: 'https://nextflow.io',
      version: '25',
    },
    ...others,
  ]);
}

export async function packaged(files = {}) {
  const lab = createLab();
  lab.put({ [CRATE]: workflowCrate(), 'main.nf': 'workflow {}', ...files });
  await lab.pack();
  return lab;
}

export function prepared(lab, selection = {}, uri = URI) {
  return withPackage(lab.engine, uri, async (pkg) => {
    const submission = await prepareSubmission(lab.engine, pkg, { ...USUAL, ...selection });
    const paths = async (files) => (await collect<{ path: string }>(files)).map(({ path }) => path);
    return {
      ...submission,
      sent: await paths(submission.sent()),
      withheld: await paths(submission.withheld()),
    };
  });
}

export function publish(lab, seek, { selection = {}, settings = {}, events = {}, reader = {} } = {}) {
  const hub = workflowHub({ url: seek.url, token: TOKEN, teams: [TEAM], ...settings });
  const engine = { ...lab.engine, ...reader };
  return withPackage(engine, URI, async (pkg) =>
    publishPackage(
      engine,
      pkg,
      await prepareSubmission(engine, pkg, { ...USUAL, ...selection }),
      hub,
      events,
    ),
  );
}
