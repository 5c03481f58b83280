import type { FileLink, FileView as View } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { href } from '../address.ts';
import { Scrolling } from '../parts/layout.tsx';
import { Empty, Loaded, Warnings } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';
import { Markdown } from './markdown.tsx';

interface FileProps {
  readonly uri: string;
  readonly path: string;
}

export function FileView(file: FileProps): VNode {
  const view = useResource<View & Pick<FileLink, 'warnings'>>(
    href('/package/file/view', { uri: file.uri, key: file.path }),
  );
  return (
    <Loaded what="what the file holds" from={view}>
      {(shown) => (
        <>
          <Warnings of={shown.warnings} />
          <Content {...file} view={shown} />
          {'is_cut' in shown && shown.is_cut && (
            <p class="source quiet">This is only part of the file. Download it for the rest.</p>
          )}
        </>
      )}
    </Loaded>
  );
}

function Content({ view, ...file }: FileProps & { view: View }): VNode {
  switch (view.kind) {
    case 'page':
      return <Report {...file} />;
    case 'markdown':
      return <Markdown {...file} text={view.text} />;
    case 'image':
      return <img class="picture" src={view.url} alt={file.path} />;
    case 'table':
      return <Table rows={view.rows} />;
    case 'text':
      return (
        <Scrolling isTall label="The file’s text">
          <pre class="listing">{view.text}</pre>
        </Scrolling>
      );
    case 'none':
      return (
        <Empty icon="file" title="Download this file to open it">
          {view.reason}
        </Empty>
      );
  }
}

function Table({ rows: [head = [], ...body] }: { rows: readonly (readonly string[])[] }): VNode {
  return (
    <Scrolling isTall label="The file’s table">
      <table class="cells">
        <thead>
          <tr>{head.map((cell) => (cell ? <th>{cell}</th> : <td />))}</tr>
        </thead>
        <tbody>
          {body.map((row) => (
            <tr>
              {row.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scrolling>
  );
}

/** It comes from its bucket, whose origin has no rights of its own. MultiQC needs that origin's `localStorage`. */
function Report({ uri, path }: FileProps): VNode {
  const link = useResource<FileLink>(href('/package/file/link', { uri, key: path, to: 'open' }));
  return (
    <Loaded what="the report" from={link}>
      {({ url, warnings }) => (
        <>
          <Warnings of={warnings} />
          <iframe
            class="report"
            title={path}
            src={url}
            sandbox="allow-scripts allow-same-origin allow-downloads allow-popups"
          />
        </>
      )}
    </Loaded>
  );
}
