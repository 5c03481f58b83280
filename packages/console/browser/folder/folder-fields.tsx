import type { FolderForm, Problem } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { Checkbox, Field } from '../parts/fields.tsx';
import { inFormWords } from '../parts/form-words.ts';

const LABELS: FolderForm = {
  folder: 'Folder',
  name: 'Package name',
  message: 'Message',
  metadata: 'Metadata',
  registry: 'Registry',
  workflow: 'Workflow',
  include: 'Include',
  exclude: 'Exclude',
  allow_empty: 'Allow an empty package',
  others: 'Other request fields',
};

export function inFolderWords(problem: Problem | undefined): Problem | undefined {
  return inFormWords(problem, {
    ...LABELS,
    source_prefix: LABELS.folder,
    package_name: LABELS.name,
    commit_message: LABELS.message,
  });
}

export function FolderFields({ initial }: { initial: Partial<FolderForm> }): VNode {
  const of = (name: keyof FolderForm): { name: string; label: string; initial: string | undefined } => ({
    name,
    label: LABELS[name],
    initial: initial[name],
  });
  const { registry, workflow, include, exclude, allow_empty, others } = initial;
  return (
    <>
      <Field {...of('folder')} required isCode placeholder="s3://bucket/runs/run-1/" />
      <Field {...of('name')} hint="Optional, as team/name. By default it comes from the folder." />
      <Field {...of('message')} />
      <Field
        {...of('metadata')}
        rows={3}
        isCode
        hint="Optional, as a JSON object. What this folder’s package already has is kept."
      />
      <details open={Boolean(registry || workflow || include || exclude || allow_empty || others)}>
        <summary>More options</summary>
        <div class="form">
          <Field {...of('registry')} hint="The bucket for the package. By default, the folder’s." />
          <Field {...of('workflow')} hint="One from the registry’s .quilt/workflows/config.yml." />
          <Field {...of('include')} rows={2} isCode hint="One glob a line. By default, everything." />
          <Field {...of('exclude')} rows={2} isCode hint="One glob a line, such as work/**." />
          <Field
            {...of('others')}
            rows={2}
            isCode
            hint='Any that a message names, as JSON: {"on_bad_key": "skip"}.'
          />
          <Checkbox name="allow_empty" initial={Boolean(allow_empty)}>
            {LABELS.allow_empty}
          </Checkbox>
        </div>
      </details>
    </>
  );
}
