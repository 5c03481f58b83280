import type { SourceChanges, SourceView } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Checkbox, Field, linesOf, typedInto } from '../parts/fields.tsx';
import { Failure } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';

const CRATE_OPTIONS = [
  ['run_crates_only', 'Only crates that record a run'],
  ['package_nested_crates', 'Also package a crate inside another crate’s folder'],
] as const;

export type Save = (changes: SourceChanges) => Promise<void>;

function defaultsText({ defaults }: SourceView): string {
  return Object.keys(defaults).length === 0 ? '' : JSON.stringify(defaults, null, 2);
}

/** Only what differs is sent, so that every other setting goes on following the deployment. */
function changesIn(form: HTMLFormElement, stored: SourceView): SourceChanges {
  const typed = typedInto(form);
  const before: Record<string, unknown> = { ...stored, defaults: defaultsText(stored) };
  const after = {
    settle_seconds: Number(typed.settle_seconds),
    include_prefixes: linesOf(typed.include_prefixes),
    ignore_prefixes: linesOf(typed.ignore_prefixes),
    defaults: typed.defaults,
    ...Object.fromEntries(CRATE_OPTIONS.map(([option]) => [option, option in typed])),
  };
  return Object.fromEntries(
    Object.entries(after).filter(
      ([key, value]) => key in before && JSON.stringify(value) !== JSON.stringify(before[key]),
    ),
  );
}

export function SourceOptions({ stored, save }: { stored: SourceView; save: Save }): VNode {
  const saving = useAction();
  const [isSaved, setSaved] = useState(false);
  return (
    <form
      class="form"
      onInput={() => setSaved(false)}
      onSubmit={(event) => {
        event.preventDefault();
        const changes = changesIn(event.currentTarget, stored);
        void saving.run(() => save(changes).then(() => setSaved(true)));
      }}
    >
      <SharedFields stored={stored} />
      {CRATE_OPTIONS.map(([option, label]) => {
        const initial = stored[option];
        return (
          initial !== undefined && (
            <Checkbox key={option} name={option} initial={initial}>
              {label}
            </Checkbox>
          )
        );
      })}
      <Failure title="The options were not saved" problem={saving.problem} />
      <div class="row">
        <Button isPrimary isBusy={saving.isBusy}>
          Save options
        </Button>
        <span class="quiet" role="status">
          {isSaved && 'Saved'}
        </span>
      </div>
    </form>
  );
}

function SharedFields({ stored }: { stored: SourceView }): VNode {
  return (
    <div class="pair">
      <Field
        name="include_prefixes"
        label="Only under"
        rows={2}
        isCode
        initial={stored.include_prefixes.join('\n')}
        hint="One s3://bucket/prefix/ a line. Empty means everywhere."
      />
      <Field
        name="ignore_prefixes"
        label="Never under"
        rows={2}
        isCode
        initial={stored.ignore_prefixes.join('\n')}
        hint="One s3://bucket/prefix/ a line."
      />
      <Field
        name="defaults"
        label="Request defaults"
        rows={2}
        isCode
        initial={defaultsText(stored)}
        hint='JSON added to every request, such as {"exclude": ["work/**"]}.'
      />
      <Field
        name="settle_seconds"
        label="Settle time in seconds"
        isNumber
        required
        initial={stored.settle_seconds}
        hint="Logs and reports often land after the event."
      />
    </div>
  );
}
