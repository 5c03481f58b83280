/// <reference path="../../../../../types/saxen.d.ts" />
import { withWideCharacters } from '@baler/manifest';
import { Parser } from 'saxen';
import { pastLimit } from './faults.ts';
import { MAX_XML_DEPTH, MAX_XML_ITEMS } from './limits.ts';

/** Each of these stays in memory, however few bytes spell it. */
const GATHERED = new Set(['si', 'xf', 'numFmt', 'mergeCell', 'sheet', 'Relationship', 'workbookPr']);

type Attributes = Readonly<Record<string, string | undefined>>;

interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  /** `path` names the elements around it, outermost first. */
  text?(text: string, path: readonly string[]): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Names come without their prefix. No entity is expanded but XML's own. */
export function walkXml(xml: string, visitor: XmlVisitor): void {
  const parser = new Parser();
  const path: string[] = [];
  let gathered = 0;
  parser.on('openTag', (name, raw, decode) => {
    path.push(localName(name));
    gathered += Number(GATHERED.has(localName(name)));
    if (path.length > MAX_XML_DEPTH) throw pastLimit(`nests XML more than ${MAX_XML_DEPTH} levels deep`);
    if (gathered > MAX_XML_ITEMS) throw pastLimit(`has more than ${MAX_XML_ITEMS} texts, styles or merges`);
    visitor.open(localName(name), () => {
      const attributes: Record<string, string> = {};
      for (const [key, value] of Object.entries(raw()))
        attributes[localName(key)] = decode(withWideCharacters(value));
      return attributes;
    });
  });
  parser.on('closeTag', (name) => {
    path.pop();
    visitor.close?.(localName(name));
  });
  parser.on('text', (text, decode) => visitor.text?.(decode(withWideCharacters(text)), path));
  parser.parse(xml);
}

/** The attributes of each element with this name. */
export function elements(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(xml, {
    open(name, attributes) {
      if (name === wanted) found.push(attributes());
    },
  });
  return found;
}
