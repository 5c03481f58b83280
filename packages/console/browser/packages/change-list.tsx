import type { ChangeKind, Changes, PackageDetail } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { href, param } from '../address.ts';
import { Pager } from '../parts/layout.tsx';
import { Badge, Empty, Loaded, type Tone } from '../parts/states.tsx';
import { shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

const KINDS: Readonly<Record<ChangeKind, { label: string; tone: Tone }>> = {
  added: { label: 'added', tone: 'good' },
  removed: { label: 'removed', tone: 'bad' },
  changed: { label: 'changed', tone: 'warn' },
  incomparable: { label: 'hashed differently', tone: 'plain' },
  meta_changed: { label: 'with new metadata', tone: 'busy' },
};

/** From the revision that the address names, or else from the one before. */
export function ChangesPanel({ pkg, base }: { pkg: PackageDetail; base: string }): VNode {
  const other = param('from') ?? pkg.previous_hash;
  if (other)
    return (
      <ChangeList
        from={`${base}@${other}`}
        to={pkg.uri}
        span={`From ${shortHash(other)} to ${shortHash(pkg.top_hash)}`}
      />
    );
  return (
    <Empty
      icon="box"
      title={other === null ? 'This is the first revision' : 'The revision before this one is not known'}
    >
      To compare it with another, choose that under Revisions.
    </Empty>
  );
}

function ChangeList({ from, to, span }: { from: string; to: string; span: string }): VNode {
  const changes = useResource<Changes>(href('/package/changes', { from, to, cursor: param('cursor') }));
  return (
    <Loaded what="the changes" from={changes}>
      {({ counts, items, metadata, cursor }) => (
        <>
          <div class="toolbar">
            <p class="quiet">
              {span}: {tally(counts)}
            </p>
          </div>
          <ul class="keys">
            {metadata.map(({ field, before, after }) => (
              <li key={field}>
                <Badge tone="busy">metadata</Badge>
                <div>
                  <p class="verbatim">{field}</p>
                  {before !== undefined && (
                    <pre>
                      <del>{before}</del>
                    </pre>
                  )}
                  {after !== undefined && (
                    <pre>
                      <ins>{after}</ins>
                    </pre>
                  )}
                </div>
              </li>
            ))}
            {items.map(({ kind, logical_key }) => (
              <li key={kind + logical_key}>
                <Badge tone={KINDS[kind].tone}>{KINDS[kind].label}</Badge>
                <span class="verbatim">{logical_key}</span>
              </li>
            ))}
          </ul>
          <Pager next={cursor} />
        </>
      )}
    </Loaded>
  );
}

function tally(counts: Readonly<Record<string, number>>): string {
  const parts = Object.entries(KINDS).flatMap(([kind, { label }]) => {
    const count = counts[kind];
    return count ? `${count.toLocaleString()} ${label}` : [];
  });
  return parts.join(', ') || 'the same files';
}
