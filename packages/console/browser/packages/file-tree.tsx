import type { Paged, TreeRow } from '@baler/console/api-types';
import { formatBytes } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Icon } from '../parts/icon.tsx';
import { Facts, Pager, Trail } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';

function folderHref(path: string): string {
  return here({ path, cursor: undefined });
}

export function FileTree({ uri }: { uri: string }): VNode {
  const prefix = param('path') ?? '';
  const level = useResource<Paged<TreeRow>>(href('/package/files', { uri, prefix, cursor: param('cursor') }));
  const segments = prefix.split('/').slice(0, -1);
  const folders = segments.map((label, index) => ({
    label,
    href: folderHref(`${segments.slice(0, index + 1).join('/')}/`),
  }));
  return (
    <>
      {prefix && (
        <div class="toolbar">
          <Trail label="Folder" links={[{ label: 'All files', href: folderHref('') }, ...folders]} />
        </div>
      )}
      <Loaded what="the files" from={level}>
        {({ items, cursor }) => (
          <>
            {items.length === 0 && <Empty icon="folder" title="No files here" />}
            <ul class="tree">
              {items.map((row) => (
                <li key={row.logical_key}>
                  <Row {...row} name={row.logical_key.slice(prefix.length)} />
                </li>
              ))}
            </ul>
            <Pager next={cursor} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Row({ logical_key, file, name }: TreeRow & { name: string }): VNode {
  if (!file)
    return (
      <a href={folderHref(logical_key)}>
        <Icon name="folder" />
        <span class="grow verbatim">{name}</span>
        <Icon name="next" />
      </a>
    );
  const facts = {
    Object: <code>{file.physical_key}</code>,
    Bytes: file.size.toLocaleString(),
    Checksum: (
      <code>
        {file.hash.type} {file.hash.value}
      </code>
    ),
    Metadata: file.meta && <pre>{file.meta}</pre>,
  };
  return (
    <details>
      <summary>
        <Icon name="file" />
        <span class="grow verbatim">{name}</span>
        <span class="quiet end">{formatBytes(file.size)}</span>
      </summary>
      <Facts of={facts} />
    </details>
  );
}
