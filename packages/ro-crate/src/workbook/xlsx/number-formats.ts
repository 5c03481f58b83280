import type { NumberFormat } from './cell-text.ts';
import { walkXml } from './walk-xml.ts';

const FIRST_CUSTOM_ID = 100;
const BUILT_IN_ELAPSED = '46';
/** The ids that ECMA-376 gives to dates and times, with those of East Asian and Thai locales. */
const BUILT_IN_DATE = /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]|7[1-9]|8[01])$/;
/** Literal text, colours and locales, and the fraction of a second. */
const DECORATION = /\\.|"[^"]*"|\[(?![smhd]{1,2}\])[^[\]]*\]|(?<=[smhd]\]?)[.,]0{1,3}/g;
const DATE_PART = /^(?:ss?|m{1,5}|hh?|d{1,4}|[ap]m?|a{3,5}|yy?|yyyy|ee?|eeee)$/;

function isDateCode(code: string): boolean {
  const sections = code.toLowerCase().replace(DECORATION, ' ').split(';');
  return sections.some((section) => section.match(/[a-z0#?%]+/g)?.every((part) => DATE_PART.test(part)));
}

function formatOf(id: string, code = id === BUILT_IN_ELAPSED ? '[h]' : ''): NumberFormat {
  if (/^\[(?:h+|m+|s+)\]/i.test(code)) return 'elapsed';
  if (/^0{2,30}$/.test(code)) return code.length;
  return BUILT_IN_DATE.test(id) || (Number(id) >= FIRST_CUSTOM_ID && isDateCode(code)) ? 'date' : 1;
}

/** By style number. A style that names no format has that of the named style which it is based on. */
export function readNumberFormats(stylesXml: string): NumberFormat[] {
  const custom = new Map<string, NumberFormat>();
  const named: (string | undefined)[] = [];
  const formats: NumberFormat[] = [];
  let section = '';
  walkXml(stylesXml, {
    open(name, attributes) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      const { xfId, numFmtId: id = named[Number(xfId)] ?? '0', formatCode } = attributes();
      if (name === 'numFmt' && section === 'numFmts') custom.set(id, formatOf(id, formatCode));
      else if (name === 'xf' && section === 'cellStyleXfs') named.push(id);
      else if (name === 'xf' && section === 'cellXfs') formats.push(custom.get(id) ?? formatOf(id));
    },
  });
  return formats;
}
