import type { Paged } from '@baler/console/api-types';
import type { PackageSummary } from '@baler/registry';
import type { VNode } from 'preact';
import { go, href, packageHref, param } from '../address.ts';
import { Search } from '../parts/fields.tsx';
import { Card, Page, Pager } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { Ago, shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

export function PackagesPage({ bucket }: { bucket: string | undefined }): VNode {
  const buckets = useResource<string[]>('/buckets');
  return (
    <Page title="Packages" lead="Every Quilt package in the stack’s buckets, whoever wrote it.">
      <Card>
        <Loaded what="the buckets" from={buckets}>
          {(names) => {
            const chosen = bucket ?? names[0];
            if (chosen === undefined)
              return (
                <Empty icon="box" title="No buckets">
                  Packages are kept in a bucket.
                </Empty>
              );
            return (
              <>
                <div class="toolbar">
                  <label class="row">
                    <span class="quiet">Bucket</span>
                    <select
                      value={chosen}
                      onChange={(event) => go(`/packages/${encodeURIComponent(event.currentTarget.value)}`)}
                    >
                      {[...new Set([...names, chosen])].map((name) => (
                        <option key={name}>{name}</option>
                      ))}
                    </select>
                  </label>
                  <Search name="prefix" label="Name starts with" />
                </div>
                <PackageList bucket={chosen} />
              </>
            );
          }}
        </Loaded>
      </Card>
    </Page>
  );
}

function PackageList({ bucket }: { bucket: string }): VNode {
  const prefix = param('prefix');
  const packages = useResource<Paged<PackageSummary>>(
    href('/packages', { bucket, prefix, cursor: param('cursor') }),
  );
  const none = prefix ? (
    <Empty icon="search" title="No package matches">
      Names are matched from their start, as in runs/.
    </Empty>
  ) : (
    <Empty icon="box" title={`No packages in ${bucket} yet`}>
      <a href="/new">Package a folder</a>, or turn on a source in <a href="/settings">Settings</a>.
    </Empty>
  );
  return (
    <Loaded what="the packages" from={packages}>
      {({ items, cursor }) => (
        <>
          {items.length === 0 ? none : <PackageTable bucket={bucket} packages={items} />}
          <Pager next={cursor} />
        </>
      )}
    </Loaded>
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
