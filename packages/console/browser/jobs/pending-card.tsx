import type { PendingFolder, PendingFolders } from '@baler/service';
import type { VNode } from 'preact';
import { Card } from '../parts/layout.tsx';
import { Failure } from '../parts/states.tsx';
import { Ago, fullTime } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

const REFRESH_MS = 10_000;

const REASONS: Readonly<Record<PendingFolder['waiting_for'], string>> = {
  quiet: 'The quiet time',
  sentinel: 'Its sentinel file',
  'loop-test': 'A check for a packaging loop',
};

/** Watched folders that have no job yet. It shows nothing when there are none. */
export function PendingCard(): VNode {
  const { value, problem } = useResource<PendingFolders>('/watches/pending', () => REFRESH_MS);
  if (!value?.folders.length) return <Failure title="Cannot load the watched folders" problem={problem} />;
  const lead = `Watched folders that get a job once they are ready.${value.more ? ' These are only the first.' : ''}`;
  return (
    <Card title="Still uploading" lead={lead}>
      <table>
        <thead>
          <tr>
            <th>Folder</th>
            <th>Waits for</th>
            <th class="end wide-only">Last file</th>
          </tr>
        </thead>
        <tbody>
          {value.folders.map(({ folder, waiting_for, due_at, last_activity_at }) => (
            <tr key={folder}>
              <td class="verbatim">{folder}</td>
              <td class="quiet">
                {REASONS[waiting_for]}
                {due_at && `, until ${fullTime(due_at)}`}
              </td>
              <td class="quiet end wide-only">
                <Ago time={last_activity_at} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
