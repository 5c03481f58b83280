import type { PackageDetail, Sent } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { followSent } from '../address.ts';
import { call } from '../api.ts';
import { Button, Field, Form } from '../parts/fields.tsx';
import { Failure } from '../parts/states.tsx';
import { Copyable } from '../parts/values.tsx';
import { useIsAdmin } from '../session.ts';
import { useAction } from '../use-action.ts';

const EDITOR_ROWS = 12;

export function MetadataPanel({
  pkg: { uri, metadata },
  isLatest,
}: {
  pkg: PackageDetail;
  isLatest: boolean;
}): VNode {
  const [isEditing, setEditing] = useState(false);
  const isAdmin = useIsAdmin();
  const sending = useAction();
  const send = (typed: object): Promise<void> =>
    sending.run(() => call<Sent>('/package/edit', { ...typed, uri }).then(followSent));
  if (isEditing) {
    return (
      <Form takesFocus class="card-body" onSubmit={send}>
        <Field
          name="metadata"
          label="Metadata"
          rows={EDITOR_ROWS}
          isCode
          initial={metadata ?? '{}'}
          hint="The keys that you change make a new revision, and later jobs keep them."
        />
        <Field name="message" label="Reason" hint="Optional. It becomes the revision’s message." />
        <Failure title="The edit was not sent" problem={sending.problem} />
        <div class="row">
          <Button isPrimary isBusy={sending.isBusy}>
            Save as a new revision
          </Button>
          <Button onClick={() => setEditing(false)}>Cancel</Button>
        </div>
      </Form>
    );
  }
  return (
    <div class="card-body">
      {metadata === null ? (
        <p class="quiet">This revision has no metadata.</p>
      ) : (
        <Copyable label="Package metadata" text={metadata} />
      )}
      {isAdmin && (
        <div class="row">
          {isLatest ? (
            <Button onClick={() => setEditing(true)}>Edit metadata</Button>
          ) : (
            <p class="quiet">Only the latest revision can be edited.</p>
          )}
        </div>
      )}
    </div>
  );
}
