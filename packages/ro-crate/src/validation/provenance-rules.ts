import { quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { PROVENANCE_RUN_PROFILE, RUN_TYPES } from '../vocabulary.ts';
import {
  allOf,
  forEach,
  forEachWith,
  linksOnly,
  needs,
  needsLink,
  needsTypes,
  type Problem,
  problem,
  type Rule,
  type Rules,
} from './rule.ts';
import { declares, TOOL_TYPES } from './run-rules.ts';

const INTEGER = /^[+-]?\d+$/;

/** Each entity that these link to by the property, once, by id. */
function targets(crate: Crate, entities: readonly Entity[], property: string): Map<string, Entity> {
  return new Map(
    entities.flatMap((entity) => crate.follow(entity, property)).map((target) => [target.id, target]),
  );
}

function workflowOfSteps(crate: Crate): Map<string, string> {
  const workflows = crate.entities('ComputationalWorkflow');
  return new Map(
    workflows.flatMap((workflow) =>
      crate.follow(workflow, 'step').map(({ id }) => [id, workflow.id] as const),
    ),
  );
}

/** A step depends on another of its workflow if one of its runs reads what one of the other's wrote. */
function* stepOrder(crate: Crate, workflowOf: ReadonlyMap<string, string>): Iterable<Problem> {
  const runs = new Map<string, { run: Entity; step: string; position: number }>();
  for (const control of crate.entities('ControlAction')) {
    const [step] = crate.follow(control, 'instrument');
    const position = step?.text('position') ?? '';
    if (!step || !INTEGER.test(position)) continue;
    for (const run of crate.follow(control, 'object'))
      runs.set(run.id, { run, step: step.id, position: Number(position) });
  }
  const key = (step: string, file: string): string => `${workflowOf.get(step)}\n${file}`;
  const firstWriters = new Map<string, { step: string; position: number }>();
  for (const writer of runs.values()) {
    for (const file of writer.run.links('result')) {
      const known = firstWriters.get(key(writer.step, file));
      if (!known || writer.position < known.position) firstWriters.set(key(writer.step, file), writer);
    }
  }
  const reported = new Set<string>();
  for (const { run, step, position } of runs.values()) {
    for (const file of run.links('object')) {
      const writer = firstWriters.get(key(step, file));
      if (!writer || writer.step === step || writer.position < position || reported.has(step)) continue;
      reported.add(step);
      yield problem(
        step,
        `It reads a result of ${quoted(writer.step)}, but its "position" is not higher. Renumber the steps.`,
      );
    }
  }
}

const steps: Rule = function* ({ crate }) {
  const workflowOf = workflowOfSteps(crate);
  for (const step of crate.entities('HowToStep')) {
    if (!workflowOf.has(step.id))
      yield problem(step, 'No workflow has this step. List it in its workflow\'s "step".');
    yield* needsLink(crate, step, 'workExample', TOOL_TYPES);
    if (step.has('position') && !INTEGER.test(step.text('position') ?? '')) {
      yield problem(step, '"position" is not an integer. Give a whole number.');
    }
  }
  yield* stepOrder(crate, workflowOf);
};

export const PROVENANCE_RUN_RULES: Rules = {
  V1: declares(PROVENANCE_RUN_PROFILE),

  V2: forEach(['ComputationalWorkflow'], (workflow, { crate }) =>
    needsLink(crate, workflow, 'hasPart', TOOL_TYPES),
  ),

  *V3({ crate }): Iterable<Problem> {
    const used = targets(crate, crate.entities(...RUN_TYPES), 'instrument');
    for (const tool of targets(crate, crate.entities('ComputationalWorkflow'), 'hasPart').values()) {
      if (!tool.is(...TOOL_TYPES)) continue;
      if (!used.has(tool.id)) {
        yield problem(
          tool,
          'No action has this tool as its "instrument". Add its run, or take it out of the workflow\'s "hasPart".',
        );
      }
      yield* linksOnly(crate, tool, 'input', ['FormalParameter']);
      yield* linksOnly(crate, tool, 'output', ['FormalParameter']);
    }
  },

  V4: forEach(['ComputationalWorkflow'], function* (workflow, { crate }) {
    if (workflow.has('step')) yield* needsTypes(workflow, ['HowTo']);
    const [file = '', fragment] = workflow.id.split('#', 2);
    if (workflow.is('File') && fragment !== undefined && (file === '' || crate.get(file))) {
      yield problem(workflow, 'This subworkflow has no file of its own. Remove File from its "@type".');
    }
  }),

  V5: steps,

  V6: forEach(['ControlAction'], function* (control, { crate }) {
    yield* needsLink(crate, control, 'instrument', ['HowToStep']);
    yield* needsLink(crate, control, 'object', RUN_TYPES);
  }),

  V7: forEach(['OrganizeAction'], function* (action, { crate }) {
    yield* needsLink(crate, action, 'instrument', TOOL_TYPES);
    // The engine's configuration files may be among the objects too.
    if (!crate.follow(action, 'object').some((entity) => entity.is('ControlAction'))) {
      yield problem(action, '"object" links to no ControlAction. List the executions of the steps there.');
    }
    yield* linksOnly(crate, action, 'object', ['ControlAction', 'File', 'MediaObject']);
    yield* needsLink(crate, action, 'result', RUN_TYPES);
  }),

  V8: allOf(
    forEachWith('connection', (entity, { crate }) =>
      linksOnly(crate, entity, 'connection', ['ParameterConnection']),
    ),
    forEach(['ParameterConnection'], function* (connection, { crate }) {
      yield* needsLink(crate, connection, 'sourceParameter', ['FormalParameter']);
      yield* needsLink(crate, connection, 'targetParameter', ['FormalParameter']);
    }),
  ),

  V9: allOf(
    forEachWith('resourceUsage', (entity, { crate }) =>
      linksOnly(crate, entity, 'resourceUsage', ['PropertyValue']),
    ),
    function* ({ crate }) {
      for (const usage of targets(crate, crate.entities(), 'resourceUsage').values())
        yield* needs(usage, ['propertyID']);
    },
  ),
};
