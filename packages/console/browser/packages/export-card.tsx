import type { Download, Problem } from '@baler/console/api-types';
import type { ExportFormat } from '@baler/exchange/formats';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { call, problemOf } from '../api.ts';
import { Button, Form } from '../parts/fields.tsx';
import { Card } from '../parts/layout.tsx';
import { Failure } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';

const FORMATS: Readonly<Record<ExportFormat, string>> = {
  zip: 'Zip',
  'crate.zip': 'RO-Crate zip',
  eln: 'ELN archive',
  bagit: 'BagIt bag',
  sha256sums: 'SHA-256 list',
  xlsx: 'Excel workbook to fill in',
};

export function ExportCard({ uri }: { uri: string }): VNode {
  const exporting = useAction();
  const [fault, setFault] = useState<Problem>();
  const download = (format: string | undefined): Promise<void> =>
    exporting.run(async (signal) => {
      setFault(undefined);
      const { path, outcome_path } = await call<Download>('/package/export', { uri, format }, signal);
      Object.assign(document.createElement('a'), { href: path, download: '' }).click();
      // A browser says that a download failed, and not why.
      fetch(outcome_path)
        .then((answer): Promise<Problem | null> => answer.json())
        .then(
          (problem) => setFault(problem ?? undefined),
          (error) => setFault(problemOf(error)),
        );
    });
  return (
    <Card title="Export">
      <Form class="card-body" onSubmit={({ format }) => download(format)}>
        <div class="row">
          <select class="grow" name="format" aria-label="Format">
            {Object.entries(FORMATS).map(([format, label]) => (
              <option key={format} value={format}>
                {label}
              </option>
            ))}
          </select>
          <Button icon="download" isBusy={exporting.isBusy}>
            Download
          </Button>
        </div>
        <p class="quiet small">Hashes are checked on the way.</p>
        <Failure title="It cannot be exported" problem={exporting.problem ?? fault} />
      </Form>
    </Card>
  );
}
