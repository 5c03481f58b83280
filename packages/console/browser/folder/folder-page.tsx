import type { FolderPreview, Sent } from '@baler/console/api-types';
import { formatBytes } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go, href, jobHref, param } from '../address.ts';
import { call } from '../api.ts';
import { Button, Field, typedInto } from '../parts/fields.tsx';
import { Card, Facts, Page } from '../parts/layout.tsx';
import { Empty, Failure, Skeleton, Warnings } from '../parts/states.tsx';
import { Copyable } from '../parts/values.tsx';
import { useAction } from '../use-action.ts';

interface Previewed extends FolderPreview {
  readonly form: Readonly<Record<string, string>>;
}

export function FolderPage(): VNode {
  const [previewed, setPreviewed] = useState<Previewed>();
  const previewing = useAction();
  const preview = (form: Previewed['form']): Promise<void> =>
    previewing.run(async (signal) => {
      setPreviewed(undefined);
      setPreviewed({ form, ...(await call<FolderPreview>('/preview', form, signal)) });
    });
  // What is sent is always what was previewed.
  const discard = (): void => {
    previewing.cancel();
    setPreviewed(undefined);
  };
  return (
    <Page
      title="Package a folder"
      lead="See what a folder in S3 would become, then send it to the queue. The files stay where they are."
    >
      <div class="pair top">
        <Card title="Request">
          <form
            class="card-body"
            onInput={discard}
            onSubmit={(event) => {
              event.preventDefault();
              void preview(typedInto(event.currentTarget));
            }}
          >
            <Fields />
            <div class="row">
              <Button isPrimary={!previewed} isBusy={previewing.isBusy}>
                Preview
              </Button>
            </div>
          </form>
        </Card>
        <Card title="Preview">
          <Failure title="This cannot be packaged" problem={previewing.problem} />
          {previewing.isBusy && <Skeleton what="the preview" />}
          {previewed && <Preview {...previewed} />}
          {!previewed && !previewing.isBusy && !previewing.problem && (
            <Empty icon="folder" title="Nothing previewed yet">
              A preview lists the folder and makes the checks. It writes nothing.
            </Empty>
          )}
        </Card>
      </div>
    </Page>
  );
}

function Fields(): VNode {
  return (
    <>
      <Field
        name="folder"
        label="Folder"
        required
        isCode
        initial={param('folder')}
        placeholder="s3://bucket/runs/run-1/"
      />
      <Field
        name="name"
        label="Package name"
        hint="Optional, as prefix/suffix. By default it comes from the folder."
      />
      <Field name="message" label="Commit message" />
      <Field name="metadata" label="Metadata" rows={3} isCode hint="Optional, as a JSON object." />
      <details>
        <summary>More options</summary>
        <div class="form">
          <Field
            name="registry"
            label="Registry"
            hint="The bucket for the package. By default, the folder’s."
          />
          <Field
            name="workflow"
            label="Workflow"
            hint="One from the registry’s .quilt/workflows/config.yml."
          />
          <Field
            name="include"
            label="Include"
            rows={2}
            isCode
            hint="One glob a line. By default, everything."
          />
          <Field name="exclude" label="Exclude" rows={2} isCode hint="One glob a line, such as work/**." />
        </div>
      </details>
    </>
  );
}

function Preview({ result, form, send_command }: Previewed): VNode {
  const sending = useAction();
  const send = (): Promise<void> =>
    sending.run(async () => go(href(jobHref((await call<Sent>('/send', form)).job_id), { sent: '1' })));
  if (result.status === 'failed') {
    return (
      <div class="card-body">
        <Failure title={result.error.code} problem={result.error} />
        <Warnings of={result.warnings} />
      </div>
    );
  }
  const facts = {
    Package: <strong>{result.name}</strong>,
    Registry: `s3://${result.registry}`,
    Files: result.entries.toLocaleString('en-US'),
    Size: formatBytes(result.bytes),
    'To read': formatBytes(result.bytes_to_read),
  };
  return (
    <div class="card-body" aria-live="polite">
      <Facts of={facts} />
      <Warnings of={result.warnings} />
      <Failure title="The request was not sent" problem={sending.problem} />
      <div class="row">
        <Button isPrimary icon="box" isBusy={sending.isBusy} onClick={send}>
          Create package
        </Button>
      </div>
      <details>
        <summary>Send it from a terminal</summary>
        <Copyable isCommand label="AWS CLI command" text={send_command} />
      </details>
    </div>
  );
}
