import type { Problem } from '@baler/console/api-types';
import type { SavedWatch, Watch } from '@baler/service';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { call } from '../api.ts';
import { Button, Field, linesOf, typedInto } from '../parts/fields.tsx';
import { Card } from '../parts/layout.tsx';
import { Badge, Failure, Loaded, Warnings } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { useResource } from '../use-resource.ts';

export function WatchesCard(): VNode {
  const watches = useResource<Watch[]>('/watches');
  const [isAdding, setAdding] = useState(false);
  const [warnings, setWarnings] = useState<readonly Problem[]>([]);
  const onAdded = (added: SavedWatch): void => {
    setWarnings(added.warnings);
    setAdding(false);
    watches.reload();
  };
  return (
    <Card
      title="Watched folders"
      lead="A watch packages each folder under a prefix once its upload has ended."
      actions={<Button onClick={() => setAdding(!isAdding)}>{isAdding ? 'Cancel' : 'Add a watch'}</Button>}
    >
      {isAdding && <NewWatch onAdded={onAdded} />}
      <Warnings of={warnings} />
      <Loaded what="the watches" from={watches}>
        {(list) =>
          list.length === 0
            ? !isAdding && (
                <p class="source quiet">Nothing is watched. Add the prefix that an instrument uploads to.</p>
              )
            : list.map((watch) => (
                <WatchRow key={watch.id + watch.prefix} watch={watch} onRemoved={watches.reload} />
              ))
        }
      </Loaded>
    </Card>
  );
}

function rulesOf(watch: Watch): string {
  return [
    `Depth ${watch.depth}`,
    `quiet for ${watch.quiet_seconds} s`,
    watch.sentinel && `needs ${watch.sentinel}`,
    watch.max_files && `ready at ${formatCount(watch.max_files, 'file')}`,
    watch.max_wait_seconds && `waits ${watch.max_wait_seconds} s at most`,
    watch.ignore.length > 0 && `ignores ${watch.ignore.join(', ')}`,
    watch.announce_only && 'only announces',
  ]
    .filter(Boolean)
    .join(' · ');
}

function WatchRow({ watch, onRemoved }: { watch: Watch; onRemoved(): void }): VNode {
  const { prefix, declared, inactive } = watch;
  const [isAsking, setAsking] = useState(false);
  const removing = useAction();
  const remove = (): Promise<void> => removing.run(() => call('/watches/remove', { prefix }).then(onRemoved));
  return (
    <div class="source">
      <div class="source-head">
        <div>
          <h3 class="verbatim">{prefix}</h3>
          <p class="quiet">{rulesOf(watch)}</p>
        </div>
        {declared ? (
          <Badge tone="plain">In the deployment</Badge>
        ) : (
          <Button onClick={() => setAsking(!isAsking)}>{isAsking ? 'Keep' : 'Remove'}</Button>
        )}
      </div>
      {isAsking && (
        <div class="row">
          <span>Folders that are still uploading will not be packaged. Packages stay.</span>
          <Button isPrimary isBusy={removing.isBusy} onClick={remove}>
            Remove the watch
          </Button>
        </div>
      )}
      {inactive && <p class="error-code">Inactive: {inactive}</p>}
      <Failure title="The watch was not removed" problem={removing.problem} />
    </div>
  );
}

/** A blank field is left out, and gets its default. */
function settingsIn(form: HTMLFormElement): object {
  const { prefix = '', depth, quiet_seconds, max_files, sentinel, ignore } = typedInto(form);
  const number = (text: string | undefined): number | undefined => (text ? Number(text) : undefined);
  return {
    prefix: prefix.trim(),
    depth: number(depth),
    quiet_seconds: number(quiet_seconds),
    max_files: number(max_files),
    sentinel: sentinel?.trim() || undefined,
    ignore: linesOf(ignore),
  };
}

function NewWatch({ onAdded }: { onAdded(added: SavedWatch): void }): VNode {
  const adding = useAction();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector('input')?.focus(), []);
  return (
    <form
      ref={form}
      class="source"
      onSubmit={(event) => {
        event.preventDefault();
        const settings = settingsIn(event.currentTarget);
        void adding.run(() => call<SavedWatch>('/watches', settings).then(onAdded));
      }}
    >
      <div class="pair">
        <Field name="prefix" label="Prefix" required isCode placeholder="s3://bucket/instrument/" />
        <Field
          name="depth"
          label="Depth"
          isNumber
          placeholder="2"
          hint="From the bucket’s root: 2 packages instrument/run-7/."
        />
        <Field
          name="quiet_seconds"
          label="Quiet time in seconds"
          isNumber
          placeholder="300"
          hint="A folder is ready when nothing has arrived for this long."
        />
        <Field
          name="sentinel"
          label="Sentinel file"
          isCode
          hint="Optional. No folder is ready without it, as with CopyComplete.txt."
        />
        <Field
          name="max_files"
          label="Most files"
          isNumber
          hint="Optional. A folder is also ready when this many have arrived."
        />
        <Field name="ignore" label="Ignore" rows={1} isCode hint="One glob a line, such as **/*.tmp." />
      </div>
      <Failure title="The watch was not added" problem={adding.problem} />
      <div class="row">
        <Button isPrimary isBusy={adding.isBusy}>
          Start watching
        </Button>
      </div>
    </form>
  );
}
