import type { Problem } from '@baler/console/api-types';
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../api.ts';
import { Button } from '../parts/fields.tsx';
import { Card } from '../parts/layout.tsx';
import { Badge, Failure, Loaded, Warnings } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { useResource } from '../use-resource.ts';
import { type Setting, SettingsForm } from './settings-form.tsx';

interface Rule {
  readonly declared: boolean;
  readonly inactive?: string | undefined;
}

interface Saved {
  readonly warnings?: readonly Problem[];
}

/** Watches and recipes are both a list of rules, each named by a place in S3. */
export interface RuleKind<Item> {
  readonly title: string;
  readonly lead: string;
  readonly noun: string;
  readonly route: string;
  /** It cannot be changed. */
  readonly naming: Setting;
  readonly settings: readonly Setting[];
  readonly whenNone: string;
  readonly onRemoval: string;
  nameOf(item: Item): string;
  summaryOf(item: Item): string;
}

export function RulesCard<Item extends Rule>({
  kind,
  children,
}: {
  kind: RuleKind<Item>;
  children?: ComponentChildren;
}): VNode {
  const rules = useResource<Item[]>(kind.route);
  const [isAdding, setAdding] = useState(false);
  const [warnings, setWarnings] = useState<readonly Problem[]>([]);
  const onChanged = (saved: Saved): void => {
    setWarnings(saved.warnings ?? []);
    rules.reload();
  };
  const add = async (settings: object): Promise<void> => {
    onChanged(await call<Saved>(kind.route, settings));
    setAdding(false);
  };
  const toggle = (
    <Button onClick={() => setAdding(!isAdding)}>{isAdding ? 'Cancel' : `Add a ${kind.noun}`}</Button>
  );
  return (
    <Card title={kind.title} lead={kind.lead} actions={toggle}>
      {isAdding && (
        <div class="source">
          <SettingsForm
            takesFocus
            settings={[kind.naming, ...kind.settings]}
            stored={{}}
            action={`Save the ${kind.noun}`}
            save={add}
          />
        </div>
      )}
      <Warnings of={warnings} />
      <Loaded what={`the ${kind.route.slice(1)}`} from={rules}>
        {(list) =>
          list.length === 0
            ? !isAdding && <p class="source quiet">{kind.whenNone}</p>
            : list.map((item) => (
                <Row
                  key={`${item.declared} ${kind.nameOf(item)}`}
                  kind={kind}
                  item={item}
                  onChanged={onChanged}
                />
              ))
        }
      </Loaded>
      {children}
    </Card>
  );
}

function Row<Item extends Rule>({
  kind,
  item,
  onChanged,
}: {
  kind: RuleKind<Item>;
  item: Item;
  onChanged(saved: Saved): void;
}): VNode {
  const [mode, setMode] = useState<'editing' | 'removing'>();
  const removing = useAction();
  const name = kind.nameOf(item);
  const named = { [kind.naming.name]: name };
  const change = async (changes: object, seen: object): Promise<void> => {
    onChanged(await call<Saved>(`${kind.route}/change`, { ...named, changes: { ...changes, seen } }));
    setMode(undefined);
  };
  const remove = (): Promise<void> =>
    removing.run(() => call<Saved>(`${kind.route}/remove`, named).then(onChanged));
  const toggle = (wanted: typeof mode, label: string): VNode => (
    <Button onClick={() => setMode(mode === wanted ? undefined : wanted)}>
      {mode === wanted ? 'Cancel' : label}
      <span class="unseen"> {name}</span>
    </Button>
  );
  return (
    <div class="source">
      <div class="source-head">
        <div>
          <h3 class="verbatim">{name}</h3>
          <p class="quiet">{kind.summaryOf(item)}</p>
        </div>
        {item.declared ? (
          <Badge tone="plain">In the deployment</Badge>
        ) : (
          <div class="row end">
            {toggle('editing', 'Edit')}
            {toggle('removing', 'Remove')}
          </div>
        )}
      </div>
      {mode === 'editing' && (
        <SettingsForm
          takesFocus
          settings={kind.settings}
          stored={item}
          action={`Save the ${kind.noun}`}
          save={change}
        />
      )}
      {mode === 'removing' && (
        <div class="row">
          <span>{kind.onRemoval}</span>
          <Button isPrimary isBusy={removing.isBusy} onClick={remove}>
            Remove the {kind.noun}
          </Button>
        </div>
      )}
      {item.inactive && <p class="error-code">Inactive: {item.inactive}</p>}
      <Failure title={`The ${kind.noun} was not removed`} problem={removing.problem} />
    </div>
  );
}
