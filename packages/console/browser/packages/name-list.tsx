import type { Paged } from '@baler/console/api-types';
import type { PackageSummary } from '@baler/registry';
import type { VNode } from 'preact';
import { href, packageHref, param } from '../address.ts';
import { Pager } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { Ago, shortHash } from '../parts/values.tsx';
import { useIsAdmin } from '../session.ts';
import { useResource } from '../use-resource.ts';

/** It reads no manifest, so it is quick with no index, and also shows a package that is damaged. */
export function NameList({ bucket }: { bucket: string }): VNode {
  const packages = useResource<Paged<PackageSummary>>(
    href('/packages', { bucket, prefix: param('prefix'), cursor: param('cursor') }),
  );
  return (
    <Loaded what="the packages" from={packages}>
      {({ items, cursor }) => (
        <>
          {items.length === 0 ? (
            <NoPackages bucket={bucket} />
          ) : (
            <PackageTable bucket={bucket} packages={items} />
          )}
          <Pager next={cursor} />
        </>
      )}
    </Loaded>
  );
}

export function NoPackages({ bucket }: { bucket: string }): VNode {
  return (
    <Empty icon="box" title={`No packages in ${bucket} yet`}>
      {useIsAdmin() && (
        <>
          <a href="/new">Package a folder</a>, or turn on a source in <a href="/settings">Settings</a>.
        </>
      )}
    </Empty>
  );
}

function PackageTable({ bucket, packages }: { bucket: string; packages: readonly PackageSummary[] }): VNode {
  return (
    <table>
      <thead>
        <tr>
          <th>Name</th>
          <th class="wide-only">Latest</th>
          <th class="end">Revisions</th>
          <th class="end">Updated</th>
        </tr>
      </thead>
      <tbody>
        {packages.map(({ name, top_hash, revisions, time }) => (
          <tr key={name}>
            <td>
              <a class="row-link" href={packageHref(bucket, name)}>
                {name}
              </a>
            </td>
            <td class="quiet wide-only mono">{top_hash ? shortHash(top_hash) : 'missing'}</td>
            <td class="quiet end">{revisions.toLocaleString()}</td>
            <td class="quiet end">{time && <Ago time={time} />}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
