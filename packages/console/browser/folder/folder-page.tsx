import type { FolderForm, FolderPreview } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { jobHref, param } from '../address.ts';
import { call } from '../api.ts';
import { Button, Form } from '../parts/fields.tsx';
import { Card, Page } from '../parts/layout.tsx';
import { Empty, Failure, Loaded, Skeleton } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { useResource } from '../use-resource.ts';
import { FolderFields, inFolderWords } from './folder-fields.tsx';
import { Preview, type Previewed } from './preview.tsx';

export function FolderPage(): VNode {
  const job = param('job');
  // What is typed is kept with the history's entry, which outlasts a reload and is there again after Back.
  const [kept] = useState<Partial<FolderForm> | null>(history.state);
  return (
    <Page
      title="Package a folder"
      lead="See what a folder in S3 would become, then send it to the queue. The files stay where they are."
    >
      {job && !kept ? <Correction job={job} /> : <Request initial={kept ?? { folder: param('folder') }} />}
    </Page>
  );
}

function Correction({ job }: { job: string }): VNode {
  const form = useResource<FolderForm>(`${jobHref(job)}/form`);
  return (
    <Loaded what="the job’s request" from={form}>
      {(initial) => <Request initial={initial} />}
    </Loaded>
  );
}

function Request({ initial }: { initial: Partial<FolderForm> }): VNode {
  const [previewed, setPreviewed] = useState<Previewed>();
  const previewing = useAction();
  const preview = (form: Previewed['form']): Promise<void> =>
    previewing.run(async (signal) => {
      setPreviewed(undefined);
      setPreviewed({ form, ...(await call<FolderPreview>('/preview', form, signal)) });
    });
  const onInput = (form: Previewed['form']): void => {
    // What is sent is always what was previewed.
    previewing.cancel();
    setPreviewed(undefined);
    history.replaceState(form, '');
  };
  return (
    <div class="pair top">
      <Card title="Request">
        <Form class="card-body" onInput={onInput} onSubmit={preview}>
          <FolderFields initial={initial} />
          <div class="row">
            <Button isPrimary={!previewed} isBusy={previewing.isBusy}>
              Preview
            </Button>
          </div>
        </Form>
      </Card>
      <Card title="Preview">
        <Failure title="This cannot be packaged" problem={inFolderWords(previewing.problem)} />
        {previewing.isBusy && <Skeleton what="the preview" />}
        {previewed && <Preview {...previewed} />}
        {!previewed && !previewing.isBusy && !previewing.problem && (
          <Empty icon="folder" title="Nothing previewed yet">
            A preview lists the folder and makes the checks. It writes nothing.
          </Empty>
        )}
      </Card>
    </div>
  );
}
