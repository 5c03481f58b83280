import { expect, it } from 'vitest';
import { withoutMarkup } from './readable-text.ts';

it.each([
  ['<sample>_R1.fq &amp; <b>more</b>', '<sample>_R1.fq & more'],
  ['a<b and c>d.<br>', 'a<b and c>d.'],
])('keeps the brackets of %j that open no tag', (text, plain) => {
  expect(withoutMarkup(text)).toBe(plain);
});
