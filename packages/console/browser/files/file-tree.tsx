import type { Counted, Paged, TreeRow } from '@baler/console/api-types';
import { formatBytes, formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Search } from '../parts/fields.tsx';
import { Icon } from '../parts/icon.tsx';
import { Pager, Trail } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';

/** Of a file in the revision that is shown, or of a folder, whose key ends in "/" or is empty. */
export function keyHref(key: string): string {
  const isFolder = key === '' || key.endsWith('/');
  return here({
    path: isFolder ? key : undefined,
    file: isFolder ? undefined : key,
    find: undefined,
    cursor: undefined,
  });
}

/** The folders that lead to a key. */
export function FolderTrail({ to }: { to: string }): VNode {
  const segments = to.split('/').slice(0, -1);
  const folders = segments.map((label, index) => ({
    label,
    href: keyHref(`${segments.slice(0, index + 1).join('/')}/`),
  }));
  return <Trail label="Folder" links={[{ label: 'All files', href: keyHref('') }, ...folders]} />;
}

export function FileTree({ uri }: { uri: string }): VNode {
  const [q, cursor] = [param('find')?.trim(), param('cursor')];
  const prefix = (!q && param('path')) || '';
  const level = useResource<Paged<TreeRow> | Counted<TreeRow>>(
    q ? href('/package/files/search', { uri, q, cursor }) : href('/package/files', { uri, prefix, cursor }),
  );
  return (
    <>
      <div class="toolbar">
        <FolderTrail to={prefix} />
        <span class="quiet grow" role="status">
          {level.value && 'total' in level.value && formatCount(level.value.total, 'match', 'matches')}
        </span>
        <Search name="find" label="Search this package’s files" />
      </div>
      <Loaded what="the files" from={level}>
        {({ items, cursor: next }) => (
          <>
            {items.length === 0 && <Empty icon="folder" title={q ? 'No file matches' : 'No files here'} />}
            <ul class="tree">
              {items.map(({ logical_key, file }) => (
                <li key={logical_key}>
                  <a href={keyHref(logical_key)}>
                    <Icon name={file ? 'file' : 'folder'} />
                    <span class="grow verbatim">{logical_key.slice(prefix.length)}</span>
                    {file ? <span class="quiet end">{formatBytes(file.size)}</span> : <Icon name="next" />}
                  </a>
                </li>
              ))}
            </ul>
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </>
  );
}
