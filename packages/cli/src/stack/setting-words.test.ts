import { expect, it } from 'vitest';
import { parseSettingNames, parseSettingWords } from './setting-words.ts';

it.each([
  [['settle-seconds=0', 'enabled=false'], { settle_seconds: 0, enabled: false }],
  [
    ['include_prefixes=s3://b/a=1,2/', 'include_prefixes=s3://c'],
    { include_prefixes: ['s3://b/a=1,2/', 's3://c'] },
  ],
  [['ignore_prefixes='], { ignore_prefixes: [] }],
  [['ignore_prefixes=["s3://b/"]'], { ignore_prefixes: ['s3://b/'] }],
  [['defaults={"exclude": ["work/**"]}'], { defaults: { exclude: ['work/**'] } }],
])('reads %j', (words, changes) => {
  expect(parseSettingWords('omics', words)).toEqual(changes);
});

it.each([[[]], [['settle']], [['setle_seconds=1']]])(
  'answers %j with the settings that there are',
  (words) => {
    expect(() => parseSettingWords('omics', words)).toThrow('include_prefixes');
  },
);

it('resets the toggle only when it is named', () => {
  expect(parseSettingNames('omics', [])).toEqual([
    'include_prefixes',
    'ignore_prefixes',
    'settle_seconds',
    'defaults',
  ]);
  expect(parseSettingNames('omics', ['enabled', 'settle-seconds'])).toEqual(['enabled', 'settle_seconds']);
  expect(() => parseSettingNames('omics', ['run_crates_only'])).toThrow('is not a setting of omics');
});
