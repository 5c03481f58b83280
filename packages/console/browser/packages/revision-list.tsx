import type { Paged } from '@baler/console/api-types';
import type { RevisionSummary } from '@baler/registry';
import type { VNode } from 'preact';
import { href, param } from '../address.ts';
import { Pager } from '../parts/layout.tsx';
import { Badge, Loaded } from '../parts/states.tsx';
import { fullTime, shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

export function RevisionList({ uri, currentTag }: { uri: string; currentTag: string | undefined }): VNode {
  const revisions = useResource<Paged<RevisionSummary>>(
    href('/package/revisions', { uri, cursor: param('cursor') }),
  );
  return (
    <Loaded what="the revisions" from={revisions}>
      {({ items, cursor }) => (
        <>
          <table>
            <thead>
              <tr>
                <th>Revision</th>
                <th>Message</th>
              </tr>
            </thead>
            <tbody>
              {items.map(({ tag, top_hash, time, message, error }) => (
                <tr key={tag}>
                  <td>
                    <div class="row">
                      <a class="row-link mono" href={href(location.pathname, { tag })}>
                        {top_hash ? shortHash(top_hash) : tag}
                      </a>
                      {tag === currentTag && <Badge tone="plain">Shown</Badge>}
                    </div>
                    <div class="quiet small snug">{fullTime(time)}</div>
                  </td>
                  <td class={error ? 'error-code' : 'quiet'}>
                    <span class="clamped">{error?.message ?? message ?? 'No message'}</span>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          <Pager next={cursor} />
        </>
      )}
    </Loaded>
  );
}
