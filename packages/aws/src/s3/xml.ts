import { isElementNode, parse, type TNode } from 'txml/txml';

/** An element of one of S3's documents, which hold either text or other elements. */
export type XmlElement = TNode;

/** The document's root. Text is kept exactly, since a key can begin or end with a space. */
export function parseXml(text: string): XmlElement {
  const options = { decodeEntities: true, keepWhitespace: true, skipXmlDeclaration: true };
  const root = parse(text, options).find(isElementNode);
  // The parser closes whatever is left open, so half a listing would pass for a smaller folder.
  if (root && text.trimEnd().endsWith(`</${root.tagName}>`)) return root;
  throw new Error('The text is not a whole XML document');
}

export function childrenOf(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => isElementNode(child) && child.tagName === name,
  );
}

export function textIn(parent: XmlElement, name: string): string | undefined {
  return childrenOf(parent, name)[0]?.children.join('');
}
