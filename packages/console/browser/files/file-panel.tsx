import type { FileLink, TreeRow } from '@baler/console/api-types';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { href } from '../address.ts';
import { call } from '../api.ts';
import { Button } from '../parts/fields.tsx';
import { Facts } from '../parts/layout.tsx';
import { Failure, Loaded, Warnings } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { useResource } from '../use-resource.ts';
import { FolderTrail, keyHref } from './file-tree.tsx';
import { FileView } from './file-view.tsx';

export function FilePanel({ uri, path }: { uri: string; path: string }): VNode {
  const row = useResource<TreeRow>(href('/package/file', { uri, key: path }));
  const [doubtful, setDoubtful] = useState<FileLink>();
  const linking = useAction();
  const download = (): Promise<void> =>
    linking.run(async (signal) => {
      const link = await call<FileLink>(href('/package/file/link', { uri, key: path }), undefined, signal);
      if (link.warnings.length > 0) setDoubtful(link);
      else location.assign(link.url);
    });
  return (
    <>
      <div class="toolbar">
        <div class="row">
          <FolderTrail to={path} />
          <h2 class="verbatim">{path.split('/').at(-1)}</h2>
        </div>
        <Button isPrimary icon="download" isBusy={linking.isBusy} onClick={download}>
          Download
        </Button>
      </div>
      <Failure title="It cannot be downloaded" problem={linking.problem} />
      {doubtful && (
        <div class="card-body">
          <Warnings of={doubtful.warnings} />
          <a href={doubtful.url}>Download it all the same</a>
        </div>
      )}
      {row.problem?.code === 'NoSuchPath' && (
        <p class="source">
          <a href={keyHref(`${path}/`)}>Open it as a folder</a>
        </p>
      )}
      <Loaded what="the file" from={row}>
        {({ file }) =>
          file && (
            <>
              <FileView uri={uri} path={path} />
              <div class="card-body ruled">
                <Facts
                  of={{
                    Size: formatCount(file.size, 'byte'),
                    Object: <code>{file.physical_key}</code>,
                    Checksum: <code>{`${file.hash.type} ${file.hash.value}`}</code>,
                    Metadata: file.meta && <pre>{file.meta}</pre>,
                  }}
                />
              </div>
            </>
          )
        }
      </Loaded>
    </>
  );
}
