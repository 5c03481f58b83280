import type { Explanation, Recipe, TriggerExplanation } from '@baler/service';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { href } from '../address.ts';
import { call } from '../api.ts';
import { Button, Field, Form } from '../parts/fields.tsx';
import { inFormWords } from '../parts/form-words.ts';
import { Facts } from '../parts/layout.tsx';
import { Failure } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { type RuleKind, RulesCard } from './rules-card.tsx';
import { DEFAULTS, defaultsSummary } from './settings-form.tsx';

const QUESTION = 'What would happen to this folder?';

const RECIPES: RuleKind<Recipe> = {
  title: 'Recipes',
  lead: 'A recipe gives every folder of a pattern your own name and metadata, whatever began its job.',
  noun: 'recipe',
  route: '/recipes',
  naming: {
    name: 'pattern',
    label: 'Pattern',
    kind: 'text',
    required: true,
    placeholder: 's3://bucket/{project}/{sample}/',
  },
  settings: [
    {
      name: 'name',
      label: 'Package name',
      kind: 'text',
      placeholder: '{project}/{sample}',
      hint: 'Optional. It can use the parts of the pattern.',
    },
    { ...DEFAULTS, hint: 'JSON added to every request, such as {"metadata": {"sample": "{sample}"}}.' },
  ],
  whenNone: 'There are no recipes, so each package is named after its folder.',
  onRemoval: 'Its packages stay, under the names that it gave them.',
  nameOf: ({ pattern }) => pattern,
  summaryOf: ({ name, defaults }) =>
    [name ? `Named ${name}` : 'Named after the folder', ...defaultsSummary(defaults)].join(' · '),
};

export function RecipesCard(): VNode {
  const [explained, setExplained] = useState<Explanation>();
  const asking = useAction();
  const explain = ({ folder }: Record<string, string>): Promise<void> =>
    asking.run(async (signal) => {
      setExplained(undefined);
      setExplained(await call<Explanation>(href('/recipes/explain', { folder }), undefined, signal));
    });
  return (
    <RulesCard kind={RECIPES}>
      <Form class="source" onSubmit={explain}>
        <div class="row ask">
          <Field name="folder" label={QUESTION} required isCode placeholder="s3://bucket/liver/S12/" />
          <Button isBusy={asking.isBusy}>Explain</Button>
        </div>
        <Failure
          title="It cannot be explained"
          problem={inFormWords(asking.problem, { folder: 'The folder' })}
        />
        <div aria-live="polite">{explained && <Explained {...explained} />}</div>
      </Form>
    </RulesCard>
  );
}

function Explained({ recipe, triggers }: Explanation): VNode {
  const outcomes = triggers.map((one) => [`By ${one.trigger}`, <Outcome key={one.trigger} {...one} />]);
  return <Facts of={{ Recipe: recipe ?? 'None matches', ...Object.fromEntries(outcomes) }} />;
}

function Outcome({
  ignored,
  error,
  name,
  registry,
  request,
  other_triggers = [],
}: TriggerExplanation): VNode {
  if (error) return <span class="error-code">It would fail. {error.message}</span>;
  if (ignored) return <span class="quiet">No job. {ignored}</span>;
  return (
    <details>
      <summary>
        {name} <span class="quiet">in s3://{registry}</span>
      </summary>
      <pre>{JSON.stringify(request, null, 2)}</pre>
      {other_triggers.map(({ by, include, exclude, binds }) => (
        <p key={by} class="quiet">
          {binds ? 'It follows' : 'It only warns of'} {by}
          {include.length > 0 && `, which takes only ${include.join(', ')}`}
          {exclude.length > 0 && `, which leaves out ${exclude.join(', ')}`}.
        </p>
      ))}
    </details>
  );
}
