import * as z from 'zod';

const cursorSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('objects'), token: z.string() }),
  z.object({
    kind: z.literal('versions'),
    keyMarker: z.string(),
    versionMarker: z.string().optional(),
    /** The last key that was handed out. */
    lastKey: z.string().optional(),
  }),
]);

export type Cursor = z.infer<typeof cursorSchema>;

const FORMAT_TAG = '1.';

export function writeCursor(cursor: Cursor): string {
  return FORMAT_TAG + Buffer.from(JSON.stringify(cursor)).toString('base64url');
}

export function readCursor(text: string): Cursor {
  try {
    if (!text.startsWith(FORMAT_TAG)) throw new Error('Its format version is unknown.');
    return cursorSchema.parse(JSON.parse(Buffer.from(text.slice(FORMAT_TAG.length), 'base64url').toString()));
  } catch (cause) {
    throw new Error(`${JSON.stringify(text)} is not a listing's cursor. List from the start.`, { cause });
  }
}
