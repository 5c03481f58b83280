import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Checkbox, Field, type FieldProps, Form, linesOf } from '../parts/fields.tsx';
import { inFormWords } from '../parts/form-words.ts';
import { Failure } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';

type Values = Readonly<Record<string, unknown>>;

export interface Setting extends Pick<FieldProps, 'name' | 'label' | 'hint' | 'placeholder' | 'required'> {
  readonly kind: 'text' | 'number' | 'lines' | 'json' | 'flag';
}

export const DEFAULTS: Setting = {
  name: 'defaults',
  label: 'Request defaults',
  kind: 'json',
  hint: 'JSON added to every request, such as {"registry": "lab-packages", "exclude": ["work/**"]}.',
};

/** The request fields that matter most when one looks over a list. */
export function defaultsSummary({ registry, ...others }: Values): string[] {
  const names = Object.keys(others);
  return [
    ...(registry ? [`into the registry ${registry}`] : []),
    ...(names.length > 0 ? [`sets ${names.join(', ')}`] : []),
  ];
}

function textOf({ kind }: Setting, value: unknown): string {
  if (kind === 'flag') return value ? 'on' : '';
  if (kind === 'json') return Object.keys(value ?? {}).length === 0 ? '' : JSON.stringify(value, null, 2);
  return Array.isArray(value) ? value.join('\n') : String(value ?? '');
}

function settingIn({ kind }: Setting, text: string): unknown {
  if (kind === 'flag') return text !== '';
  if (kind === 'lines') return linesOf(text);
  if (kind === 'json') return text;
  if (text.trim() === '') return null;
  return kind === 'number' ? Number(text) : text.trim();
}

/**
 * Sends only the fields in which something was typed, each with the value that it showed before. So what someone
 * else changes meanwhile stays, and every other setting goes on following the deployment.
 */
export function SettingsForm(props: {
  settings: readonly Setting[];
  /** Read once. Give the form a new key to have it start again. */
  stored: object;
  action: string;
  takesFocus?: boolean;
  save(changes: Values, seen: Values): Promise<unknown>;
}): VNode {
  const { settings } = props;
  const [shown] = useState<Values>({ ...props.stored });
  const saving = useAction();
  const submit = (typed: Record<string, string>): Promise<void> => {
    const changed = settings.filter(
      (setting) => (typed[setting.name] ?? '') !== textOf(setting, shown[setting.name]),
    );
    const changes = Object.fromEntries(
      changed.map((setting) => [setting.name, settingIn(setting, typed[setting.name] ?? '')]),
    );
    const seen = Object.fromEntries(changed.map(({ name }) => [name, shown[name] ?? null]));
    return saving.run(() => props.save(changes, seen));
  };
  const labels = Object.fromEntries(settings.map(({ name, label }) => [name, label]));
  return (
    <Form class="form" onSubmit={submit} takesFocus={props.takesFocus}>
      <div class="pair">
        {settings.map((setting) => (
          <Input key={setting.name} setting={setting} text={textOf(setting, shown[setting.name])} />
        ))}
      </div>
      <Failure title="It was not saved" problem={inFormWords(saving.problem, labels)} />
      <div class="row">
        <Button isPrimary isBusy={saving.isBusy}>
          {props.action}
        </Button>
      </div>
    </Form>
  );
}

function Input({ setting: { kind, ...field }, text }: { setting: Setting; text: string }): VNode {
  if (kind === 'flag')
    return (
      <Checkbox name={field.name} initial={text !== ''}>
        {field.label}
      </Checkbox>
    );
  const rows = kind === 'lines' || kind === 'json' ? Math.max(2, text.split('\n').length) : undefined;
  return (
    <Field {...field} initial={text} rows={rows} isNumber={kind === 'number'} isCode={kind !== 'number'} />
  );
}
