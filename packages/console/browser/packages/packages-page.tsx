import type { VNode } from 'preact';
import { go, here, href, param, rememberList } from '../address.ts';
import { Search } from '../parts/fields.tsx';
import { Card, Choices, Page } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';
import { FoundList } from './found-list.tsx';
import { NameList } from './name-list.tsx';

const BY_DATE = { '': 'Newest', oldest: 'Oldest' };
const REVISIONS = { '': 'Latest', all: 'All revisions' };

export function PackagesPage({ bucket }: { bucket: string | undefined }): VNode {
  const buckets = useResource<string[]>('/buckets');
  rememberList('packages');
  return (
    <Page title="Packages" lead="Every Quilt package in the stack’s buckets, whoever wrote it.">
      <Card>
        <Loaded what="the buckets" from={buckets}>
          {(names) => {
            const chosen = bucket ?? names[0];
            if (chosen !== undefined) return <Registry bucket={chosen} others={names} />;
            return (
              <Empty icon="box" title="No buckets">
                Packages are kept in a bucket.
              </Empty>
            );
          }}
        </Loaded>
      </Card>
    </Page>
  );
}

function Registry({ bucket, others }: { bucket: string; others: readonly string[] }): VNode {
  const q = param('q')?.trim();
  const orders = q ? BY_DATE : { ...BY_DATE, name: 'By name' };
  const order = Object.keys(orders).find((known) => known === param('order')) ?? '';
  const choose = (name: string) => (value: string) => here({ [name]: value, cursor: undefined });
  return (
    <>
      <div class="toolbar finder">
        <Search name="q" label="Search names, messages and metadata" />
        <select
          aria-label="Bucket"
          value={bucket}
          onChange={(event) => go(href(`/packages/${encodeURIComponent(event.currentTarget.value)}`, { q }))}
        >
          {[...new Set([...others, bucket])].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <p class="quiet small">
          Narrow it with <code>meta:project=liver</code>, <code>file:*.bam</code>,{' '}
          <code>file-meta:sample=S12</code>, <code>pins:s3://bucket/folder/</code> or{' '}
          <code>since:2026-06</code>.
        </p>
      </div>
      <div class="toolbar">
        <Choices label="Order" look="segments" options={orders} current={order} hrefOf={choose('order')} />
        {order !== 'name' && (
          <Choices
            label="Revisions"
            look="segments"
            options={REVISIONS}
            current={param('revisions') ?? ''}
            hrefOf={choose('revisions')}
          />
        )}
      </div>
      {order === 'name' ? <NameList bucket={bucket} /> : <FoundList bucket={bucket} q={q} order={order} />}
    </>
  );
}
