import type { Contents, PackageDetail, Standing } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { href, listHref, param } from '../address.ts';
import { IS_HOSTED } from '../api.ts';
import { FilePanel } from '../files/file-panel.tsx';
import { FileTree } from '../files/file-tree.tsx';
import { FileView } from '../files/file-view.tsx';
import { sizeOf } from '../jobs/job-wording.tsx';
import { Card, Choices, Page } from '../parts/layout.tsx';
import { Badge, Failure, Loaded } from '../parts/states.tsx';
import { fullTime, shortHash } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';
import { ChangesPanel } from './change-list.tsx';
import { CitePanel } from './cite-panel.tsx';
import { CratePanel } from './crate-panel.tsx';
import { ExportCard } from './export-card.tsx';
import { MetadataPanel } from './metadata-panel.tsx';
import { RevisionList } from './revision-list.tsx';
import { UseCard } from './use-card.tsx';
import { VerifyCard } from './verify-card.tsx';

const STANDING_REFRESH_MS = 10_000;
const TABS = {
  '': 'Files',
  metadata: 'Metadata',
  crate: 'RO-Crate',
  changes: 'Changes',
  revisions: 'Revisions',
  cite: 'Cite',
};

export function PackagePage({ bucket, name }: { bucket: string; name: string }): VNode {
  const base = `quilt+s3://${bucket}#package=${encodeURIComponent(name)}`;
  const [hash, tag, tab = '', file] = [param('hash'), param('tag'), param('tab'), param('file')];
  const detail = useResource<PackageDetail>(
    href('/package', { uri: base + (hash ? `@${hash}` : `:${tag ?? 'latest'}`) }),
  );
  const pkg = detail.value;
  const standing = useResource<Standing>(
    pkg && href('/package/standing', { uri: pkg.uri }),
    () => STANDING_REFRESH_MS,
  ).value;
  const contents = useResource<Contents>(pkg && href('/package/contents', { uri: pkg.uri }));
  const isLatest = standing ? standing.latest === pkg?.top_hash : pkg?.is_latest;
  const trail = [
    { label: 'Packages', href: listHref('packages') },
    { label: bucket, href: `/packages/${encodeURIComponent(bucket)}` },
  ];
  const badges = pkg && (
    <>
      {isLatest ? <Badge tone="good">Latest</Badge> : <Badge tone="warn">Older revision</Badge>}
      {standing?.tags.map((named) => (
        <Badge key={named} tone="busy" icon="tag">
          {named}
        </Badge>
      ))}
    </>
  );
  const lead = pkg && (
    <>
      <code>{shortHash(pkg.top_hash)}</code>
      {[pkg.time && fullTime(pkg.time), contents.value && sizeOf(contents.value), pkg.message].map(
        (part) => part && ` · ${part}`,
      )}
    </>
  );
  const toLatest = !isLatest && standing?.latest && (
    <a class="button" href={href(location.pathname, { hash: standing.latest })}>
      Open the latest
    </a>
  );
  const readme = !tab && !file && !param('path') && !param('find') && contents.value?.readme;
  const panelOf = (shown: PackageDetail): VNode => {
    if (tab === 'crate') return <CratePanel uri={shown.uri} />;
    if (tab === 'metadata') return <MetadataPanel key={shown.uri} pkg={shown} isLatest={isLatest === true} />;
    if (tab === 'changes') return <ChangesPanel pkg={shown} base={base} />;
    if (tab === 'cite') return <CitePanel uri={shown.uri} />;
    return file ? (
      <FilePanel key={shown.uri + file} uri={shown.uri} path={file} />
    ) : (
      <FileTree uri={shown.uri} />
    );
  };
  return (
    <Page title={name} trail={trail} badge={badges} lead={lead} actions={toLatest}>
      <Failure title="Cannot count the files" problem={contents.problem} />
      <div class={file ? 'column' : 'with-aside'}>
        <div class="column">
          <Card>
            <Choices
              label="About this package"
              look="tabs"
              options={TABS}
              current={tab}
              hrefOf={(chosen) => href(location.pathname, { hash, tag, tab: chosen })}
            />
            {/* The history is how to get past a revision that is damaged. */}
            {tab === 'revisions' ? (
              <RevisionList uri={base} shown={pkg} />
            ) : (
              <Loaded what="the package" from={detail}>
                {panelOf}
              </Loaded>
            )}
          </Card>
          {pkg && readme && (
            <Card title={readme}>
              <FileView uri={pkg.uri} path={readme} />
            </Card>
          )}
        </div>
        {pkg && !file && (
          <div class="column" key={pkg.uri}>
            <UseCard pkg={pkg} />
            {!IS_HOSTED && <VerifyCard uri={pkg.uri} />}
            {!IS_HOSTED && <ExportCard uri={pkg.uri} />}
          </div>
        )}
      </div>
    </Page>
  );
}
