import { quoted } from '@baler/manifest';
import type { Entity } from '../entity.ts';
import { isAbsoluteId, isRelativeId, leavesFolder } from '../ids.ts';
import { isIsoDate } from '../iso-date.ts';
import { metadataFileKind } from '../open-crate.ts';
import { reachableParts } from '../payload.ts';
import { textOf } from '../values.ts';
import { isUnversionedSpecification, PREVIEW_FILE, WORKFLOW_TYPES } from '../vocabulary.ts';
import { DOCUMENT_RULES } from './document-rules.ts';
import {
  allOf,
  errorFrom12,
  forEach,
  forEachWith,
  linksOnly,
  needs,
  needsTypes,
  type Problem,
  problem,
  type Rule,
  type Rules,
} from './rule.ts';

const ASSET = /<(?:script\b[^<>]{0,500}?\ssrc|link\b[^<>]{0,500}?\shref)=["']([^"'<>]{1,1000})/gi;

function* isoDates(entity: Entity, property: string): Iterable<Problem> {
  for (const value of entity.values(property)) {
    const text = textOf(value) ?? '';
    if (!isIsoDate(text)) {
      yield problem(
        entity,
        `"${property}" is ${quoted(text)}, which is not ISO 8601. Write it as 2026-03-02 or 2026-03-02T09:14:07Z.`,
      );
    }
  }
}

const citations: Rule = forEachWith('citation', function* (entity) {
  if (!entity.isData) return;
  for (const id of entity.links('citation').filter((cited) => !isAbsoluteId(cited))) {
    yield problem(
      entity,
      `"citation" links to ${quoted(id)}, which is not a URL. Use the work's DOI or address as its id.`,
    );
  }
});

const thumbnails: Rule = forEachWith('thumbnail', (entity, { crate }) =>
  linksOnly(crate, entity, 'thumbnail', ['File', 'MediaObject']),
);

const identifiers: Rule = function* ({ crate }) {
  const linked = new Set(crate.entities().flatMap((entity) => entity.links('identifier')));
  for (const entity of crate.entities('PropertyValue'))
    if (linked.has(entity.id)) yield* needs(entity, ['value']);
};

const actionTimes: Rule = forEach([], (entity) =>
  (entity.json.has('startTime') || entity.json.has('endTime')) &&
  entity.types.some((type) => type.endsWith('Action'))
    ? [...isoDates(entity, 'startTime'), ...isoDates(entity, 'endTime')]
    : [],
);

export const BASE_RULES: Rules = {
  ...DOCUMENT_RULES,

  B9: ({ crate }) => needsTypes(crate.root, ['Dataset']),

  *B10({ crate: { root }, version }): Iterable<Problem> {
    if (version < 1.2 && !root.id.endsWith('/'))
      yield problem(root, 'The root\'s id does not end in "/". Rename it to "./".');
    if (version >= 1.2 && root.id !== './' && !isAbsoluteId(root.id)) {
      yield problem(root, 'The root\'s id is neither "./" nor an absolute URI. Rename it to "./".');
    }
  },

  *B11({ crate }): Iterable<Problem> {
    yield* needs(crate.root, ['name', 'description', 'license']);
    yield* linksOnly(crate, crate.root, 'publisher', ['Organization', 'Person']);
  },

  *B12({ crate: { root } }): Iterable<Problem> {
    const count = root.values('datePublished').length;
    if (count === 1) yield* isoDates(root, 'datePublished');
    else
      yield problem(
        root,
        `"datePublished" ${count === 0 ? 'is missing' : 'has several values'}. Give one date, such as 2026-03-02.`,
      );
  },

  *B13({ crate }): Iterable<Problem> {
    const parts = reachableParts(crate);
    for (const entity of crate.dataEntities()) {
      if (!parts.has(entity.json))
        yield problem(
          entity,
          'No "hasPart" leads to it from the root. List it in the root\'s, or in its folder\'s.',
        );
    }
  },

  *B14({ payload, keepsEmptyFolders }): Iterable<Problem> {
    for (const entity of payload?.missing() ?? []) {
      if (leavesFolder(entity.id))
        yield problem(
          entity,
          "The id leads out of the crate's folder. Move the file in, or give its URL as the id.",
        );
      else if (!entity.is('Dataset'))
        yield problem(entity, 'The file is not in the folder. Add it, or remove the entity.');
      else if (keepsEmptyFolders)
        yield problem(entity, 'The folder does not exist. Add it, or remove the entity.');
      else
        yield problem(
          entity,
          'The folder is empty or absent. Add its files, or remove the entity.',
          'warning',
        );
    }
  },

  *B15({ crate, fileName = '', version }): Iterable<Problem> {
    if (version < 1.2) return;
    const isDetached = metadataFileKind(fileName) === 'detached';
    for (const entity of crate.dataEntities()) {
      if (/^file:/i.test(entity.id))
        yield problem(
          entity,
          'A "file:" id means something only on one machine. Move the file into the crate, or give a web address.',
        );
      else if (isDetached && isRelativeId(entity.id))
        yield problem(entity, 'A detached crate has no folder for a relative id. Rename it to its URL.');
    }
  },

  *B16({ crate, version }): Iterable<Problem> {
    if (version < 1.2) return;
    if (crate.root.references('conformsTo').some(isUnversionedSpecification)) {
      yield problem(
        crate.root,
        '"conformsTo" has the unversioned RO-Crate URI, which is for subcrates. Remove it from the root.',
      );
    }
    yield* linksOnly(crate, crate.root, 'conformsTo', ['Profile']);
  },

  B17: forEach(['ComputerLanguage', 'SoftwareApplication'], (entity, { version }) =>
    needs(entity, ['name', 'url', 'version'], errorFrom12(version)),
  ),

  B18: forEach(['SoftwareSourceCode', 'ComputationalWorkflow'], function* (entity, { version }) {
    // A workflow or tool defined inside another file, such as "packed.cwl#sort", has no file of its own.
    const isWorkflow = entity.is('ComputationalWorkflow');
    const hasFile =
      (isRelativeId(entity.id) || (isWorkflow && isAbsoluteId(entity.id))) && !entity.id.includes('#');
    const types = isWorkflow ? WORKFLOW_TYPES : ['File', 'SoftwareSourceCode'];
    if (hasFile && !entity.is('Dataset')) yield* needsTypes(entity, types, errorFrom12(version));
    yield* needs(entity, ['name'], errorFrom12(version));
  }),

  B19: allOf(
    citations,
    thumbnails,
    identifiers,
    actionTimes,
    forEach(['WebSite'], (entity) => needs(entity, ['name'])),
  ),

  *B20({ preview, version }): Iterable<Problem> {
    if (preview === undefined) return;
    if (!/<!doctype\s+html\s*>/i.test(preview))
      yield problem(PREVIEW_FILE, 'The preview is not HTML5. Start it with <!DOCTYPE html>.', 'warning');
    const [head = ''] = preview.split(/<\/head\s*>/i, 1);
    if (version < 1.2 && !/<script\b[^<>]{0,500}application\/ld\+json/i.test(head)) {
      yield problem(
        PREVIEW_FILE,
        'The preview\'s head has no copy of the metadata. Add it in <script type="application/ld+json">.',
      );
    }
    for (const [, asset = ''] of preview.matchAll(ASSET)) {
      if (
        isRelativeId(asset) &&
        !/^(?:\/\/|(?:\.\/)?ro-crate-(?:preview_files\/|metadata\.json))/.test(asset)
      ) {
        yield problem(
          PREVIEW_FILE,
          `The preview loads ${quoted(asset)}. Move that into ro-crate-preview_files/.`,
          'warning',
        );
      }
    }
  },
};
