import type { Download } from '@baler/console/api-types';
import type { ExportFormat } from '@baler/exchange/formats';
import type { VNode } from 'preact';
import { call } from '../api.ts';
import { Button, typedInto } from '../parts/fields.tsx';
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
  const download = (format: string | undefined): Promise<void> =>
    exporting.run(async (signal) => {
      const { path } = await call<Download>('/package/export', { uri, format }, signal);
      Object.assign(document.createElement('a'), { href: path, download: '' }).click();
    });
  return (
    <Card title="Export">
      <form
        class="card-body"
        onSubmit={(event) => {
          event.preventDefault();
          void download(typedInto(event.currentTarget).format);
        }}
      >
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
        <p class="quiet small">
          Hashes are checked on the way. If the download fails, Verify names the file.
        </p>
        <Failure title="It cannot be exported" problem={exporting.problem} />
      </form>
    </Card>
  );
}
