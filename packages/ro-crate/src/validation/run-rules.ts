import { quoted } from '@baler/manifest';
import { PROCESS_RUN_PROFILE, RUN_TYPES, WORKFLOW_RUN_PROFILE } from '../vocabulary.ts';
import { forEach, linksOnly, needs, needsLink, problem, type Rule, type Rules } from './rule.ts';
import { forMainWorkflow } from './workflow-rules.ts';

export const TOOL_TYPES = ['SoftwareApplication', 'SoftwareSourceCode', 'ComputationalWorkflow'];

export function declares(profile: string): Rule {
  return function* ({ crate }) {
    const declared = crate.follow(crate.root, 'conformsTo');
    if (
      declared.some(
        (entity) =>
          entity.id.startsWith(`${profile}/`) && /\/\d/.test(entity.id) && entity.is('CreativeWork'),
      )
    )
      return;
    yield problem(
      crate.root,
      `"conformsTo" does not link to this profile. Link it to a CreativeWork with the id "${profile}/0.5".`,
    );
  };
}

export const PROCESS_RUN_RULES: Rules = {
  P1: declares(PROCESS_RUN_PROFILE),
  P2: forEach(RUN_TYPES, (action, { crate }) => needsLink(crate, action, 'instrument', TOOL_TYPES)),
};

export const WORKFLOW_RUN_RULES: Rules = {
  R1: declares(WORKFLOW_RUN_PROFILE),

  R2: forEach(['ComputationalWorkflow'], function* (workflow, { crate }) {
    yield* linksOnly(crate, workflow, 'input', ['FormalParameter']);
    yield* linksOnly(crate, workflow, 'output', ['FormalParameter']);
  }),

  R3: forEach(['FormalParameter'], (parameter) => needs(parameter, ['additionalType'])),

  R4: forEach(['FormalParameter'], (parameter, { crate }) =>
    linksOnly(crate, parameter, 'workExample', [
      'File',
      'MediaObject',
      'Dataset',
      'Collection',
      'PropertyValue',
    ]),
  ),

  // The community's validator does not check this rule, so it only warns.
  R5: forMainWorkflow(function* (workflow, { crate }) {
    const runs = crate
      .entities('CreateAction')
      .filter((run) => crate.follow(run, 'instrument').some(({ json }) => json === workflow.json));
    if (runs.length === 0) {
      yield problem(
        workflow,
        'No CreateAction has the main workflow as its "instrument". Add one for the run.',
        'warning',
      );
    }
    for (const id of new Set(runs.flatMap((run) => [...run.links('object'), ...run.links('result')]))) {
      for (const parameter of crate.get(id)?.references('exampleOfWork') ?? []) {
        if (crate.get(parameter)?.is('FormalParameter')) continue;
        yield problem(
          id,
          `"exampleOfWork" names ${quoted(parameter)}, which is no FormalParameter. Link the one it fills, or remove it.`,
          'warning',
        );
      }
    }
  }),
};
