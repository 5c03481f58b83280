import type { Found, FoundRow } from '@baler/console/api-types';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { here, href, packageHref, param } from '../address.ts';
import { sizeOf } from '../jobs/job-wording.tsx';
import { Pager } from '../parts/layout.tsx';
import { Empty, Loaded, Warnings } from '../parts/states.tsx';
import { Ago } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';
import { NoPackages } from './name-list.tsx';

export function FoundList({
  bucket,
  q,
  order,
}: {
  bucket: string;
  q: string | undefined;
  order: string;
}): VNode {
  const revisions = param('revisions');
  const found = useResource<Found>(href('/search', { bucket, q, order, revisions, cursor: param('cursor') }));
  return (
    <Loaded what="the packages" from={found}>
      {({ items, total, cursor, warnings }) => (
        <>
          <Warnings of={warnings} />
          {total === 0 && (q ? <NoMatch q={q} /> : <NoPackages bucket={bucket} />)}
          {total > 0 && (
            <table>
              <thead>
                <tr>
                  <th>
                    <span role="status">{formatCount(total, revisions ? 'revision' : 'package')}</span>
                  </th>
                  <th class="end wide-only">Size</th>
                  <th class="end">Made</th>
                </tr>
              </thead>
              <tbody>
                {items.map((row) => (
                  <Row
                    key={row.name + row.time + row.top_hash}
                    bucket={bucket}
                    row={row}
                    isPinned={Boolean(revisions)}
                  />
                ))}
              </tbody>
            </table>
          )}
          <Pager next={cursor} />
        </>
      )}
    </Loaded>
  );
}

function NoMatch({ q }: { q: string }): VNode {
  return (
    <Empty icon="search" title="No package matches">
      {/^[\p{L}\p{N}_. -]+$/u.test(q) ? (
        <a href={here({ q: `file:"*${q}*"`, cursor: undefined })}>Look for it in the names of files</a>
      ) : (
        'Every condition must hold.'
      )}
    </Empty>
  );
}

function Row({ bucket, row, isPinned }: { bucket: string; row: FoundRow; isPinned: boolean }): VNode {
  const { name, top_hash, message, files, file_count, time } = row;
  const hash = isPinned ? top_hash : undefined;
  return (
    <tr>
      <td>
        <a class="row-link" href={packageHref(bucket, name, { hash })}>
          {name}
        </a>
        {message && <div class="quiet small clamped">{message}</div>}
        <ul class="matched small">
          {files.map((file) => (
            <li key={file}>
              <a href={packageHref(bucket, name, { hash, file })}>{file}</a>
            </li>
          ))}
          {file_count > files.length && (
            <li class="quiet">and {formatCount(file_count - files.length, 'more file')}</li>
          )}
        </ul>
      </td>
      <td class="quiet end wide-only">{sizeOf(row)}</td>
      <td class="quiet end">
        <Ago time={time} />
      </td>
    </tr>
  );
}
