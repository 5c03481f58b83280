import { expect, it } from 'vitest';
import { queryOfBox } from './search-box.ts';

it.each([
  [' Plate  7 ', { text: ['Plate', '7'] }],
  ['"Plate 7" liver', { text: ['Plate 7', 'liver'] }],
  [' s3://b/Plate 7/', { pins: 's3://b/Plate 7/' }],
  ['quilt+s3://b#package=runs/r1@abc123', { text: ['runs/r1'] }],
  ['ratio 1:2 profile:x', { text: ['ratio', '1:2', 'profile:x'], file: [] }],
  ['liver meta:lane>=2 run meta:ok', { text: ['liver', 'run'], meta: ['lane>=2', 'ok'] }],
  ['file-meta:"sample=S 12" file:“a b*”', { text: [], fileMeta: ['sample=S 12'], file: ['a b*'] }],
  ['pins:s3://b/runs/ since:2026-06-14T09:30', { pins: ['s3://b/runs/'], since: '2026-06-14T09:30' }],
  ['liver meta: file:"a b', { text: ['liver'], meta: [], file: ['a b'] }],
])('reads %j', (typed, query) => {
  expect(queryOfBox(typed)).toMatchObject(query);
});
