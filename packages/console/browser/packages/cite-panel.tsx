import type { CitationReport } from '@baler/exchange/citation-formats';
import type { VNode } from 'preact';
import { here, href, param } from '../address.ts';
import { Choices } from '../parts/layout.tsx';
import { Loaded, Warnings } from '../parts/states.tsx';
import { Copyable } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

const FORMATS: Readonly<Record<CitationReport['format'], string>> = {
  text: 'Text',
  bibtex: 'BibTeX',
  datacite: 'DataCite',
};

export function CitePanel({ uri }: { uri: string }): VNode {
  const format = param('format') ?? 'text';
  const report = useResource<CitationReport>(href('/package/citation', { uri, format }));
  return (
    <>
      <div class="toolbar">
        <Choices
          label="Format of the citation"
          look="segments"
          options={FORMATS}
          current={format}
          hrefOf={(chosen) => here({ format: chosen })}
        />
      </div>
      <Loaded what="the citation" from={report}>
        {({ citation, warnings }) => (
          <div class="card-body">
            <Copyable label="Citation" text={citation} />
            <Warnings of={warnings} />
          </div>
        )}
      </Loaded>
    </>
  );
}
