import type { PendingFolder, PendingFolders } from '@baler/service';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Card, Scrolling } from '../parts/layout.tsx';
import { Failure } from '../parts/states.tsx';
import { Ago, fullTime } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

const REFRESH_MS = 10_000;
const MORE_EACH_TIME = 500;

function reasonOf({ waiting_for, sentinel, due_at }: PendingFolder): string {
  if (waiting_for === 'sentinel') return `The file ${sentinel}`;
  return `${waiting_for === 'quiet' ? 'The quiet time' : 'A check for a packaging loop'}${due_at ? `, until ${fullTime(due_at)}` : ''}`;
}

/** Watched folders that have no job yet. It shows nothing when there are none. */
export function PendingCard(): VNode {
  const { value, problem } = useResource<PendingFolders>(
    href('/watches/pending', { limit: param('pending') }),
    () => REFRESH_MS,
  );
  if (!value?.folders.length) return <Failure title="Cannot load the watched folders" problem={problem} />;
  const { folders, more } = value;
  const lead = `${more ? 'Over ' : ''}${formatCount(folders.length, 'watched folder')}. Each gets a job once it is ready.`;
  const showMore = more && (
    <a class="button" href={here({ pending: String(folders.length + MORE_EACH_TIME) })}>
      Show more
    </a>
  );
  return (
    <Card title="Still uploading" lead={lead} actions={showMore}>
      <Scrolling label="Folders that are still uploading">
        <table>
          <thead>
            <tr>
              <th>Folder</th>
              <th>Waits for</th>
              <th class="end wide-only">Last file</th>
            </tr>
          </thead>
          <tbody>
            {folders.map((pending) => (
              <tr key={pending.folder}>
                <td class="verbatim">{pending.folder}</td>
                <td class="quiet">{reasonOf(pending)}</td>
                <td class="quiet end wide-only">
                  <Ago time={pending.last_activity_at} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolling>
    </Card>
  );
}
