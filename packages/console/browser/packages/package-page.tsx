import type { PackageDetail } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Card, Choices, Page } from '../parts/layout.tsx';
import { Badge, Empty, Loaded, Warnings } from '../parts/states.tsx';
import { Copyable, fullTime, shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';
import { ChangeList } from './change-list.tsx';
import { CratePanel } from './crate-panel.tsx';
import { ExportCard } from './export-card.tsx';
import { FileTree } from './file-tree.tsx';
import { RevisionList } from './revision-list.tsx';
import { VerifyCard } from './verify-card.tsx';

const TABS = {
  '': 'Files',
  changes: 'Changes',
  metadata: 'Metadata',
  crate: 'RO-Crate',
  revisions: 'Revisions',
};

export function PackagePage({ bucket, name }: { bucket: string; name: string }): VNode {
  const uriOf = (named: string): string => `quilt+s3://${bucket}#package=${encodeURIComponent(named)}`;
  const [hash, tag, tab = ''] = [param('hash'), param('tag'), param('tab')];
  const detail = useResource<PackageDetail>(
    href('/package', { uri: uriOf(name) + (hash ? `@${hash}` : `:${tag ?? 'latest'}`) }),
  );
  const pkg = detail.value;
  const base = uriOf(pkg?.name ?? name);
  const trail = [
    { label: 'Packages', href: '/packages' },
    { label: bucket, href: `/packages/${encodeURIComponent(bucket)}` },
  ];
  const badge =
    pkg && (pkg.is_latest ? <Badge tone="good">Latest</Badge> : <Badge tone="warn">Older revision</Badge>);
  const lead = pkg && (
    <>
      <code>{shortHash(pkg.top_hash)}</code>
      {[pkg.time && fullTime(pkg.time), pkg.message].map((part) => part && ` · ${part}`)}
    </>
  );
  return (
    <Page title={pkg?.name ?? name} trail={trail} badge={badge} lead={lead}>
      {pkg && <Warnings of={pkg.warnings} />}
      <div class="with-aside">
        <Card>
          <Choices
            label="About this package"
            look="tabs"
            options={TABS}
            current={tab}
            hrefOf={(chosen) => here({ tab: chosen, cursor: undefined, path: undefined })}
          />
          {/* The history is how to get past a revision that is damaged. */}
          {tab === 'revisions' ? (
            <RevisionList uri={base} currentTag={pkg?.tag} />
          ) : (
            <Loaded what="the package" from={detail}>
              {(value) => panelOf(tab, value, base)}
            </Loaded>
          )}
        </Card>
        {pkg && (
          <div class="column" key={pkg.uri}>
            <Card title="Use this revision">
              <div class="card-body">
                <Copyable label="Package URI" text={pkg.uri} />
                <Copyable isCommand label="Install command" text={pkg.install_command} />
              </div>
            </Card>
            <VerifyCard uri={pkg.uri} />
            <ExportCard uri={pkg.uri} />
          </div>
        )}
      </div>
    </Page>
  );
}

function panelOf(tab: string, { uri, metadata, previous_hash }: PackageDetail, base: string): VNode {
  if (tab === 'crate') return <CratePanel uri={uri} />;
  if (tab === 'metadata') {
    if (metadata === null)
      return (
        <Empty icon="info" title="No metadata">
          This revision was made without any.
        </Empty>
      );
    return (
      <div class="card-body">
        <Copyable label="Package metadata" text={metadata} />
      </div>
    );
  }
  if (tab !== 'changes') return <FileTree uri={uri} />;
  if (previous_hash)
    return <ChangeList from={`${base}@${previous_hash}`} to={uri} since={shortHash(previous_hash)} />;
  if (previous_hash === null)
    return (
      <Empty icon="box" title="This is the first revision">
        Every file in it is new.
      </Empty>
    );
  return (
    <Empty icon="search" title="The revision before this one is not known">
      Choose this one under Revisions.
    </Empty>
  );
}
