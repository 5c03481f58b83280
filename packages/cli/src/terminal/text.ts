/** Control characters, line separators, and the marks that reorder the text around them. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * Text that cannot move the cursor, start a new line or send the terminal a command.
 * The escapes are JSON's, so compact JSON keeps its value when passed through this.
 */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A stream of UTF-8 as printable text that keeps its lines and tabs. */
export async function* printableLines(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  const shown = (text: string): string => text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, printable);
  for await (const block of bytes) yield shown(decoder.decode(block, { stream: true }));
  yield decoder.decode();
}

/** How much of a top hash a listing shows. */
export const SHORT_HASH_CHARS = 12;
