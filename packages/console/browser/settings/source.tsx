import type { Sources, SourceView } from '@baler/console/api-types';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../api.ts';
import { Button } from '../parts/fields.tsx';
import { Failure, Warnings } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { DEFAULTS, defaultsSummary, type Setting, SettingsForm } from './settings-form.tsx';

const OPTIONS: readonly Setting[] = [
  {
    name: 'include_prefixes',
    label: 'Only under',
    kind: 'lines',
    hint: 'One s3://bucket/prefix/ a line. Empty means everywhere.',
  },
  { name: 'ignore_prefixes', label: 'Never under', kind: 'lines', hint: 'One s3://bucket/prefix/ a line.' },
  DEFAULTS,
  {
    name: 'settle_seconds',
    label: 'Settle time in seconds',
    kind: 'number',
    required: true,
    hint: 'Logs and reports often land after the event.',
  },
  { name: 'run_crates_only', label: 'Only crates that record a run', kind: 'flag' },
  {
    name: 'package_nested_crates',
    label: 'Also package a crate inside another crate’s folder',
    kind: 'flag',
  },
];

interface SourceProps {
  readonly name: string;
  readonly loaded: SourceView;
  /** Must drop any read that began before the save. */
  onSaved(): void;
}

export function Source({ name, loaded, onSaved }: SourceProps): VNode {
  const [saved, setSaved] = useState<{ over: SourceView; settings: SourceView }>();
  const stored = saved?.over === loaded ? saved.settings : loaded;
  const toggling = useAction();
  const [form, setForm] = useState<'closed' | 'open' | 'saved'>('closed');
  const save = async (changes: object): Promise<void> => {
    setSaved({ over: loaded, settings: (await call<Sources>(`/sources/${name}`, changes))[name] ?? loaded });
    onSaved();
  };
  const { title, does, enabled } = stored;
  return (
    <div class="source">
      <div class="source-head">
        <div>
          <h3>{title}</h3>
          <p class="quiet">{does}</p>
        </div>
        <button
          type="button"
          class="switch"
          role="switch"
          aria-label={title}
          aria-checked={enabled}
          aria-busy={toggling.isBusy}
          onClick={() => toggling.run(() => save({ enabled: !enabled }))}
        >
          <span aria-hidden={!toggling.isBusy}>{toggling.isBusy ? 'Saving…' : enabled ? 'On' : 'Off'}</span>
        </button>
      </div>
      <Failure title={`The change to ${title} was not confirmed`} problem={toggling.problem} />
      <Warnings of={stored.warnings} />
      <div class="row">
        <Button onClick={() => setForm(form === 'open' ? 'closed' : 'open')}>
          {form === 'open' ? 'Cancel' : 'Options'}
          <span class="unseen"> for {title}</span>
        </Button>
        <span class="quiet">{summaryOf(stored)}</span>
        <strong role="status">{form === 'saved' && 'Saved'}</strong>
      </div>
      {form === 'open' && (
        <SettingsForm
          takesFocus
          settings={OPTIONS.filter((option) => option.name in stored)}
          stored={stored}
          action="Save options"
          save={(changes, seen) => save({ ...changes, seen }).then(() => setForm('saved'))}
        />
      )}
    </div>
  );
}

function summaryOf({ settle_seconds, include_prefixes, ignore_prefixes, defaults }: SourceView): string {
  const prefixes = (list: readonly string[]): string => formatCount(list.length, 'prefix', 'prefixes');
  const wait = settle_seconds === 0 ? 'Starts at once' : `Waits ${settle_seconds} s for late files`;
  const where = include_prefixes.length === 0 ? 'every folder' : `under ${prefixes(include_prefixes)}`;
  const except = ignore_prefixes.length === 0 ? '' : `, except ${prefixes(ignore_prefixes)}`;
  return [wait, where + except, ...defaultsSummary(defaults)].join(' · ');
}
