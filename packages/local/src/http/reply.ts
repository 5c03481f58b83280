import type { IncomingMessage, ServerResponse } from 'node:http';
import { XmlNode } from '@aws-sdk/xml-builder';
import { readUpTo } from '@baler/store';
import { Refusal } from './refusal.ts';

/** A thousand of the longest keys, or a megabyte of messages, with every byte escaped, make half of this. */
const MAX_DOCUMENT_BYTES = 16 * 1024 ** 2;

export type Headers = Readonly<Record<string, string | number | undefined>>;

export interface Reply {
  readonly status?: number;
  readonly headers?: Headers;
  readonly text?: string;
  /** Sends a long body, once the head is written. */
  readonly stream?: (response: ServerResponse) => Promise<void>;
}

/** One request, in the protocol that its sender speaks. */
export interface Protocol {
  answer(): Reply | Promise<Reply>;
  refuse(refusal: Refusal): Reply;
}

/** A list repeats its element, and what is undefined is left out. */
export type XmlValue = string | number | boolean | undefined | XmlFields | readonly XmlValue[];

export interface XmlFields {
  readonly [name: string]: XmlValue;
}

export function xmlReply(root: string, fields: XmlFields, headers: Headers = {}): Reply {
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${elements(root, fields).join('')}`;
  return { headers: { 'content-type': 'application/xml', ...headers }, text };
}

function elements(tagName: string, value: XmlValue): XmlNode[] {
  if (value === undefined) return [];
  if (typeof value !== 'object') return [XmlNode.of(tagName, String(value))];
  if (Array.isArray(value)) return value.flatMap((item) => elements(tagName, item));
  const children = Object.entries(value).flatMap(([name, field]) => elements(name, field));
  return [new XmlNode(tagName, children)];
}

export async function send(
  { status = 200, headers = {}, text, stream }: Reply,
  response: ServerResponse,
): Promise<void> {
  for (const [name, value] of Object.entries(headers))
    if (value !== undefined) response.setHeader(name, value);
  response.statusCode = status;
  if (stream) await stream(response);
  else response.end(text);
}

/** Stopping early leaves the connection open, so that the sender still gets to read a refusal. */
export function bodyOf(request: IncomingMessage): AsyncIterable<Uint8Array> {
  return request.iterator({ destroyOnReturn: false });
}

export async function readDocument(bytes: AsyncIterable<Uint8Array>): Promise<string> {
  const document = await readUpTo(bytes, MAX_DOCUMENT_BYTES);
  if (document.length <= MAX_DOCUMENT_BYTES) return document.toString();
  throw new Refusal(400, 'MaxMessageLengthExceeded', `The request is over ${MAX_DOCUMENT_BYTES} bytes.`);
}
