import { type JsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { idToPaths, pathToId } from '../ids.ts';
import { clip } from '../limits.ts';
import { findRuns } from '../summary/find-run.ts';
import { link } from '../values.ts';
import { METADATA_FILE, SPECIFICATION } from '../vocabulary.ts';
import { escapeHtml, isSafeUrl, STYLE, scriptSafe } from './html.ts';
import { nameHtml, type PreviewLayout, PropertyLists, shortHtml, textHtml } from './property-list.ts';

const MAX_SECTION_ENTITIES = 250;
const MAX_EMBEDDED_CHARS = 2_000_000;
const MAX_LINKED_ID_CHARS = 1024;

export interface PreviewOptions {
  readonly layouts?: readonly PreviewLayout[] | undefined;
  /** Link to files by relative path. Default true; turn it off for a page that is not stored in the crate's root. */
  readonly linkFiles?: boolean | undefined;
}

/** In the order shown. An entity joins the first that takes it. */
const SECTIONS: readonly (readonly [title: string, takes: (entity: Entity) => boolean])[] = [
  ['Workflows', (entity) => entity.is('ComputationalWorkflow')],
  ['Files and folders', (entity) => entity.isData],
  ['People and organisations', (entity) => entity.is('Person', 'Organization')],
  ['Parameters and values', (entity) => entity.is('PropertyValue', 'FormalParameter')],
  [
    'Steps and actions',
    (entity) => entity.types.some((type) => type.endsWith('Action') || type === 'HowToStep'),
  ],
  ['Software', (entity) => entity.is('SoftwareApplication', 'SoftwareSourceCode', 'ComputerLanguage')],
  ['Tests', (entity) => entity.is('TestSuite', 'TestInstance', 'TestService')],
  ['Other entities', () => true],
];

interface Section {
  readonly title: string;
  readonly shown: Entity[];
  count: number;
}

function sectionsOf(crate: Crate): Section[] {
  const run = findRuns(crate)[0];
  const placed = [crate.root.json, crate.descriptor.json, run?.json];
  const sections: Section[] = SECTIONS.map(([title]) => ({ title, shown: [], count: 0 }));
  for (const entity of crate.entities()) {
    const section = sections[SECTIONS.findIndex(([, takes]) => takes(entity))];
    if (!section || placed.includes(entity.json)) continue;
    section.count += 1;
    if (section.count <= MAX_SECTION_ENTITIES) section.shown.push(entity);
  }
  if (run && run.json !== crate.root.json) sections.unshift({ title: 'The run', shown: [run], count: 1 });
  return sections.filter(({ count }) => count > 0);
}

/** The page `ro-crate-preview.html`. It runs no script and loads nothing. Secrets are not redacted. */
export function renderPreview(crate: Crate, { layouts = [], linkFiles = true }: PreviewOptions = {}): string {
  const { root } = crate;
  const sections = sectionsOf(crate);
  const anchors = new Map(
    [root, ...sections.flatMap(({ shown }) => shown)].map(({ json }, index) => [json, `e${index}`]),
  );
  const lists = new PropertyLists(crate, anchors, layouts);
  const title = shortHtml(root.text('name')?.trim() || 'Untitled crate');
  const description = root.text('description');
  const contents = sections.map(
    (section, index) =>
      `<a href="#s${index}">${section.title}${section.count > 1 ? ` (${section.count})` : ''}</a>`,
  );
  const card = (entity: Entity): string =>
    `<article id="${anchors.get(entity.json)}"><h3>${nameHtml(entity)}</h3>${identity(entity, linkFiles)}${lists.render(entity, ['name'])}</article>\n`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
<script type="application/ld+json">${embeddedJson(crate)}</script>
</head>
<body><main>
<header id="e0"><p class="soft">RO-Crate ${shortHtml(crate.version ?? '')}</p><h1>${title}</h1>
${description ? `<p class="lead" tabindex="0">${textHtml(description)}</p>` : ''}</header>
<nav aria-label="Contents">${contents.join('')}</nav>
<article>${root.id === './' ? '' : identity(root, false)}${lists.render(root, ['name', 'description'])}</article>
${sections.map((section, index) => sectionHtml(section, index, card)).join('')}</main></body>
</html>
`;
}

function sectionHtml(
  { title, shown, count }: Section,
  index: number,
  card: (entity: Entity) => string,
): string {
  const more =
    count > shown.length ? `<p class="soft">${count - shown.length} more are in the metadata file.</p>` : '';
  return `<section><h2 id="s${index}">${title}</h2>\n${shown.map(card).join('')}${more}</section>\n`;
}

function identity(entity: Entity, linkFiles: boolean): string {
  const { id } = entity;
  const path = linkFiles && entity.isData ? idToPaths(id)[0] : undefined;
  const href = path === undefined ? id : `./${pathToId(path)}`;
  const isLinked = (path !== undefined || isSafeUrl(id)) && href.length <= MAX_LINKED_ID_CHARS;
  const shown = shortHtml(path ?? id);
  const place = isLinked ? `<a href="${escapeHtml(href)}" rel="noreferrer">${shown}</a>` : shown;
  return `<p class="soft">${shortHtml(entity.types.join(', '))} · ${place}</p>`;
}

/** The whole metadata, as 1.1 asks. Of a very large crate, only a descriptor and the root's name. */
function embeddedJson(crate: Crate): string {
  const whole = scriptSafe(manifestJson(crate.json));
  if (whole.length <= MAX_EMBEDDED_CHARS) return whole;
  const object = (members: Record<string, JsonValue>): JsonObject => new Map(Object.entries(members));
  const graph = [
    object({ '@id': METADATA_FILE, '@type': 'CreativeWork', about: link('./') }),
    object({ '@id': './', '@type': 'Dataset', name: clip(crate.root.text('name') ?? '', 1000) }),
  ];
  const context = `${SPECIFICATION}/${clip(crate.version ?? '1.1', 10)}/context`;
  return scriptSafe(manifestJson(object({ '@context': context, '@graph': graph })));
}
