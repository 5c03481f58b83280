import type { FolderPreview, Sent } from '@baler/console/api-types';
import { formatBytes, formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { followSent, packageHref } from '../address.ts';
import { call } from '../api.ts';
import { Button } from '../parts/fields.tsx';
import { Facts, Scrolling } from '../parts/layout.tsx';
import { Failure, Notice, Warnings } from '../parts/states.tsx';
import { Copyable } from '../parts/values.tsx';
import { useAction } from '../use-action.ts';
import { inFolderWords } from './folder-fields.tsx';

export interface Previewed extends FolderPreview {
  readonly form: Readonly<Record<string, string>>;
}

export function Preview({
  result,
  files,
  name_holder,
  is_new_package,
  form,
  send_command,
}: Previewed): VNode {
  const sending = useAction();
  const send = (): Promise<void> => sending.run(() => call<Sent>('/send', form).then(followSent));
  const warnings = <Warnings of={result.warnings.flatMap((warning) => inFolderWords(warning) ?? [])} />;
  if (result.status === 'failed') {
    return (
      <div class="card-body">
        <Failure title={result.error.code} problem={inFolderWords(result.error)} />
        {warnings}
      </div>
    );
  }
  const existing = <a href={packageHref(result.registry, result.name)}>{result.name}</a>;
  const facts = {
    Package: <strong>{result.name}</strong>,
    Becomes: is_new_package ? 'A new package' : <>The next revision of {existing}</>,
    Registry: `s3://${result.registry}`,
    Files: result.entries.toLocaleString('en-US'),
    Size: formatBytes(result.bytes),
    'To read': formatBytes(result.bytes_to_read),
  };
  return (
    <div class="card-body" aria-live="polite">
      <Facts of={facts} />
      {name_holder && (
        <Notice tone="warn" title="That name belongs to another folder’s package">
          <p>
            {existing} was made from <code>{name_holder}</code>. Its latest revision would hold only the files
            below. To keep the two apart, choose another name.
          </p>
        </Notice>
      )}
      {warnings}
      <Scrolling label="Files to package">
        <table>
          <tbody>
            {files.map(({ logical_key, size }) => (
              <tr key={logical_key}>
                <td class="verbatim">{logical_key}</td>
                <td class="quiet end">{formatBytes(size)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolling>
      {result.entries > files.length && (
        <p class="quiet">And {formatCount(result.entries - files.length, 'more file')}.</p>
      )}
      <Failure title="The request was not sent" problem={inFolderWords(sending.problem)} />
      <div class="row">
        <Button isPrimary icon="box" isBusy={sending.isBusy} onClick={send}>
          {is_new_package ? 'Create package' : 'Create revision'}
        </Button>
      </div>
      <details>
        <summary>Send it from a terminal</summary>
        <Copyable isCommand label="AWS CLI command" text={send_command} />
      </details>
    </div>
  );
}
