/// <reference path="../../../../types/saxen.d.ts" />
import { withWideCharacters } from '@baler/manifest';
import { Parser } from 'saxen';

/** An element of one of S3's documents, which hold either text or other elements. */
export interface XmlElement {
  readonly name: string;
  readonly children: XmlElement[];
  /** Kept exactly, since a key can begin or end with a space. */
  text: string;
}

/** The document's root, or undefined unless it is whole: half a listing must not pass for a smaller folder. */
export function parseXml(xml: string): XmlElement | undefined {
  const document: XmlElement = { name: '', children: [], text: '' };
  const open = [document];
  const parser = new Parser();
  parser.on('openTag', (name) => {
    const element = { name, children: [], text: '' };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closeTag', () => open.pop());
  const addText = (text: string): void => {
    (open.at(-1) ?? document).text += text;
  };
  parser.on('text', (text, decode) => addText(text.includes('&') ? decode(withWideCharacters(text)) : text));
  parser.on('cdata', addText);
  try {
    parser.parse(xml);
  } catch {
    return undefined;
  }
  return document.children[0];
}

export function childrenOf(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}

export function textIn(parent: XmlElement | undefined, name: string): string | undefined {
  return parent?.children.find((child) => child.name === name)?.text;
}
