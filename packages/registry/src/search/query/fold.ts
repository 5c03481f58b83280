const ASCII = /^[\0-\x7f]*$/;

/** One spelling for all the cases and Unicode forms of a text. Upper case comes last, since it has one sigma and no "ß". */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toUpperCase();
  return text.normalize('NFKC').toLowerCase().toUpperCase().normalize('NFKC');
}
