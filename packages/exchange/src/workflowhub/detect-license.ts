/** A licence is known by its opening. Later text names other licences, as the GPL names the LGPL. */
export const MAX_LICENSE_BYTES = 4096;
export const LICENSE_FILE = /^(?:un)?licen[cs]e(?:\.(?:md|txt|rst))?$|^copying(?:\.(?:md|txt))?$/i;

const MPL_NAMING_OTHERS = /secondary license means.*/;
const BSD = 'redistribution and use in source and binary forms';

/** On lower-case words. The text of a GNU licence does not say whether later versions apply. */
const SIGNS: readonly (readonly [id: string, sign: RegExp])[] = [
  ['AGPL-3.0', /gnu affero general public license version 3\b/],
  ['LGPL-3.0', /gnu lesser general public license version 3\b/],
  ['LGPL-2.1', /gnu lesser general public license version 2 1\b/],
  ['GPL-3.0', /gnu general public license version 3\b/],
  ['GPL-2.0', /gnu general public license version 2\b/],
  ['Apache-2.0', /apache license version 2 0\b/],
  ['MPL-2.0', /mozilla public license version 2 0\b/],
  ['CC0-1.0', /cc0 1 0 universal/],
  ['CC-BY-4.0', /attribution 4 0 international/],
  ['CC-BY-SA-4.0', /attribution sharealike 4 0 international/],
  ['CC-BY-NC-4.0', /attribution noncommercial 4 0 international/],
  ['Unlicense', /free and unencumbered software released into the public domain/],
  [
    'MIT',
    /permission is hereby granted free of charge.*subject to the following conditions the above copyright/,
  ],
  ['BSD-3-Clause', new RegExp(`${BSD}(?!.*advertising materials).*endorse or promote`)],
  [
    'BSD-2-Clause',
    new RegExp(`${BSD}(?!.*(?:advertising materials|endorse or promote)).*this software is provided`),
  ],
];

/** The SPDX id of a licence file, unless it shows signs of none or of several. */
export function detectLicense(text: string): string | undefined {
  const declared = /^\W*SPDX-License-Identifier:[ \t]*(.*)$/im.exec(text)?.[1]?.trim();
  if (declared !== undefined) return /^[\w.+-]+$/.test(declared) ? declared : undefined;
  const words = text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .replace(MPL_NAMING_OTHERS, '');
  const [only, ...others] = SIGNS.filter(([, sign]) => sign.test(words));
  return others.length === 0 ? only?.[0] : undefined;
}

/** Whether a crate's licence, as an SPDX id or URL, is plainly another than the file's. */
export function contradicts(stated: string, detected: string): boolean {
  const family = (id: string): string => id.toLowerCase().replace(/(?:-only|-or-later|\+)$/, '');
  const id = family(stated.replace(/^https?:\/\/spdx\.org\/licenses\/(.*?)(?:\.html)?$/, '$1'));
  return id !== family(detected) && SIGNS.some(([known]) => family(known) === id);
}
