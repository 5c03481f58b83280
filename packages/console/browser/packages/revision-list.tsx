import type { PackageDetail, Paged } from '@baler/console/api-types';
import type { RevisionSummary } from '@baler/registry';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Pager } from '../parts/layout.tsx';
import { Badge, Loaded } from '../parts/states.tsx';
import { fullTime, shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

export function RevisionList({ uri, shown }: { uri: string; shown: PackageDetail | undefined }): VNode {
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
                      {tag === shown?.tag && <Badge tone="plain">Shown</Badge>}
                    </div>
                    <div class="quiet small snug">{fullTime(time)}</div>
                  </td>
                  <td class={error ? 'error-code' : 'quiet'}>
                    <span class="clamped">{error?.message ?? message ?? 'No message'}</span>
                    {shown && top_hash && top_hash !== shown.top_hash && (
                      <a href={here({ tab: 'changes', from: top_hash, cursor: undefined })}>
                        Compare <span class="unseen">{shortHash(top_hash)} </span>with the one shown
                      </a>
                    )}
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
