const ASCII = /^[\0-\x7f]*$/;

/** One spelling for all the cases and Unicode forms of a text. Upper case comes last, since it has one sigma and no "ß". */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toUpperCase();
  // The Turkish "İ" keeps its dot as a mark of its own in lower case.
  return text.normalize('NFKC').toLowerCase().replaceAll('i\u0307', 'i').toUpperCase().normalize('NFKC');
}

/** One spelling for all the Unicode forms of a text. Normalising costs several times as much as seeing that it is not needed. */
export function composed(text: string): string {
  return ASCII.test(text) ? text : text.normalize();
}
