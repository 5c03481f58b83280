import { type ManifestEntry, markedEncoding } from '@baler/manifest';
import { pinnedBytes, readEntry } from '@baler/registry';
import { collect, formatBytes, type Presentation, type StoreContext } from '@baler/store';
import Papa from 'papaparse';
import type { FileView } from './api-types.ts';

const MAX_TEXT_BYTES = 256 * 1024;
/** In base64, it still fits the 6 MB of a Lambda's answer. */
const MAX_IMAGE_BYTES = 4 * 1024 ** 2;
const MAX_TABLE_ROWS = 200;
const MAX_TABLE_COLUMNS = 100;
const IMAGE_TYPES = new Map([
  ...['png', 'jpeg', 'gif', 'webp'].map((type) => [type, `image/${type}`] as const),
  ['jpg', 'image/jpeg'],
  ['svg', 'image/svg+xml'],
]);

function extensionOf({ logicalKey }: ManifestEntry): string {
  return /\.(\w+)$/.exec(logicalKey)?.[1]?.toLowerCase() ?? '';
}

function isPage(entry: ManifestEntry): boolean {
  return ['html', 'htm'].includes(extensionOf(entry));
}

/** Only a page is ever opened from its bucket. */
export function presentationOf(entry: ManifestEntry, wanted: 'download' | 'open'): Presentation {
  if (wanted === 'open' && isPage(entry))
    return { contentType: 'text/html; charset=utf-8', contentDisposition: 'inline' };
  const name = encodeURIComponent(entry.logicalKey.replace(/.*\//s, '')).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return {
    contentType: 'application/octet-stream',
    contentDisposition: `attachment; filename*=UTF-8''${name}`,
  };
}

/** What a page shows of a file. The hash of a file that is read whole is checked. */
export async function viewFile(context: StoreContext, entry: ManifestEntry): Promise<FileView> {
  if (isPage(entry)) return { kind: 'page' };
  const extension = extensionOf(entry);
  const imageType = IMAGE_TYPES.get(extension);
  if (imageType && entry.size > MAX_IMAGE_BYTES)
    return { kind: 'none', reason: `Images of up to ${formatBytes(MAX_IMAGE_BYTES)} are shown here.` };
  const is_cut = !imageType && entry.size > MAX_TEXT_BYTES;
  const blocks = is_cut
    ? pinnedBytes(context, entry, { start: 0, end: MAX_TEXT_BYTES })
    : readEntry(context, entry);
  const bytes = Buffer.concat(await collect(blocks));
  if (imageType) return { kind: 'image', url: `data:${imageType};base64,${bytes.toString('base64')}` };
  const text = new TextDecoder(markedEncoding(bytes) ?? 'utf-8').decode(bytes, { stream: is_cut });
  if (text.includes('\0'))
    return { kind: 'none', reason: 'It is not text, a table, an image or a web page.' };
  if (extension === 'csv' || extension === 'tsv')
    return tableOf(text, extension === 'tsv' ? '\t' : '', is_cut);
  return { kind: ['md', 'markdown'].includes(extension) ? 'markdown' : 'text', text, is_cut };
}

/** With no delimiter, the parser tells a comma from the semicolon that many countries' Excel writes. */
function tableOf(text: string, delimiter: string, isCut: boolean): FileView {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: true });
  // A quotation mark that is never closed would put all later rows into one cell.
  if (errors.some(({ type }) => type === 'Quotes') && data.length <= MAX_TABLE_ROWS + 1)
    return { kind: 'text', text, is_cut: isCut };
  const whole = isCut && data.length > 1 ? data.slice(0, -1) : data;
  const rows = whole.slice(0, MAX_TABLE_ROWS + 1);
  return {
    kind: 'table',
    rows: rows.map((row) => row.slice(0, MAX_TABLE_COLUMNS)),
    is_cut: isCut || whole.length > rows.length || rows.some(({ length }) => length > MAX_TABLE_COLUMNS),
  };
}
