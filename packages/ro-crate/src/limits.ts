export const MAX_CRATE_BYTES = 64 * 1024 * 1024;
export const MAX_ENTITIES = 250_000;
/** Objects and lists cost far more memory than the two bytes that spell them. */
export const MAX_CONTAINERS = 2_000_000;
export const MAX_NESTING = 100;
export const MAX_SUBCRATE_DEPTH = 16;

/** At most `maxChars` characters, ending in "…" if cut. A surrogate pair is never split. */
export function clip(text: string, maxChars: number): string {
  return text.length <= maxChars ? text : `${text.slice(0, maxChars - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
