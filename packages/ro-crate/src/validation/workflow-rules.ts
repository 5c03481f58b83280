import type { Entity } from '../entity.ts';
import { isRelativeId } from '../ids.ts';
import { textOf } from '../values.ts';
import { WORKFLOW_TYPES } from '../vocabulary.ts';
import {
  forEach,
  linksOnly,
  needs,
  needsLink,
  needsTypes,
  type Problem,
  problem,
  type Rule,
  type RuleInput,
  type Rules,
} from './rule.ts';

export function forMainWorkflow(check: (workflow: Entity, subject: RuleInput) => Iterable<Problem>): Rule {
  return (subject) => {
    const [workflow] = subject.crate.follow(subject.crate.root, 'mainEntity');
    return workflow ? check(workflow, subject) : [];
  };
}

function* needsString(entity: Entity, property: string, meaning: string): Iterable<Problem> {
  const values = entity.values(property);
  const [value] = values;
  if (values.length === 1 && (typeof value === 'string' || typeof value === 'object') && textOf(value))
    return;
  yield problem(entity, `"${property}" is missing or is not one string. Give ${meaning}, in quotes.`);
}

export const WORKFLOW_RULES: Rules = {
  *W1({ crate }): Iterable<Problem> {
    if (crate.follow(crate.root, 'mainEntity').length > 0) return;
    yield problem(
      crate.root,
      '"mainEntity" does not link to an entity of the crate. Link it to the main workflow.',
    );
  },

  W2: forMainWorkflow((workflow) => needsTypes(workflow, WORKFLOW_TYPES)),

  W3: forMainWorkflow((workflow, { crate }) =>
    needsLink(crate, workflow, 'programmingLanguage', ['ComputerLanguage']),
  ),

  W4: forMainWorkflow(function* (workflow, { payload }) {
    if (payload && isRelativeId(workflow.id) && workflow.isData && !payload.pathOf(workflow)) {
      yield problem(workflow, 'The main workflow is not in the folder. Add its file.');
    }
  }),

  W5: ({ crate }) => needs(crate.root, ['license']),

  W6: forMainWorkflow(function* (workflow, { crate }) {
    const hasImage = workflow.links('image').length > 0;
    const hasDescription = workflow.links('subjectOf').length > 0;
    for (const entity of crate.entities('ImageObject', 'HowTo')) {
      if (!crate.follow(entity, 'about').some(({ json }) => json === workflow.json)) continue;
      if (entity.is('ImageObject') ? hasImage : hasDescription) continue;
      const [what, property] = entity.is('ImageObject') ? ['diagram', 'image'] : ['description', 'subjectOf'];
      yield problem(
        entity,
        `The main workflow does not link to this ${what} of it. Add the link as its "${property}".`,
      );
    }
  }),

  *W7({ crate }): Iterable<Problem> {
    const readme = crate.get('README.md');
    if (readme && !crate.follow(readme, 'about').some(({ json }) => json === crate.root.json)) {
      yield problem(
        readme,
        'The README is not marked as the crate\'s own. Link its "about" to the root.',
        'warning',
      );
    }
  },
};

export const TESTING_RULES: Rules = {
  *T1({ crate }): Iterable<Problem> {
    const suites = crate.entities('TestSuite');
    const mentioned = new Set(crate.follow(crate.root, 'mentions').map(({ json }) => json));
    if (suites.length === 0)
      yield problem(crate.root, 'The crate has no TestSuite. Add one, and list it in "mentions".');
    for (const suite of suites) {
      if (!mentioned.has(suite.json))
        yield problem(suite, 'The root does not mention this suite. List it in the root\'s "mentions".');
    }
  },

  T2: forEach(['TestSuite'], function* (suite, { crate }) {
    if (!suite.has('instance') && !suite.has('definition')) {
      yield problem(
        suite,
        'The suite has neither "instance" nor "definition". Add a TestInstance or a TestDefinition.',
      );
    }
    yield* linksOnly(crate, suite, 'instance', ['TestInstance']);
    yield* linksOnly(crate, suite, 'definition', ['TestDefinition']);
  }),

  T3: forEach(['TestInstance'], (instance, { crate }) =>
    needsLink(crate, instance, 'runsOn', ['TestService']),
  ),

  T4: forEach(['TestInstance'], function* (instance) {
    if (!/^https?:\/\/\S+$/i.test(instance.text('url') ?? '')) {
      yield problem(
        instance,
        '"url" is not an http or https address. Give the service\'s base URL, in quotes.',
      );
    }
    yield* needsString(instance, 'resource', "the job's path below the service's URL");
  }),

  T5: forEach(['TestDefinition'], function* (definition, { crate }) {
    yield* needsTypes(definition, ['File']);
    yield* needsLink(crate, definition, 'conformsTo', ['SoftwareApplication']);
    yield* needsString(definition, 'engineVersion', "the test engine's version");
  }),
};
