import { createHash } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { createLab } from '../support/lab.ts';
import { refusalOf } from '../support/refusal.ts';
import { index, search } from './searching.ts';

const lab = createLab();
const sha256 = createHash('sha256').update('alpha').digest('hex');

beforeAll(async () => {
  const pack = async (name, files, request) => {
    lab.put(files, `${name}/`);
    await lab.pack(`{"source_prefix": "s3://lab-data/${name}/", ${request}}`);
    lab.clock.advance(40 * 86_400);
  };
  await pack(
    'runs/a',
    { 'S12.bam': 'alpha', 'qc/cafe\u0301 1+1%.txt': 'b', '\ufeffmarked': 'c' },
    `"commit_message": "Straße (v2) 50%_*", "metadata": {"lane": 1, "sample": "007", "reads": 9007199254740993,
     "Site": "Zu\u0308rich", "ran": "2026-06-14T23:30-02:00", "a=b": 1, "tool.name": "STAR", "note": null}`,
  );
  await pack(
    'runs/ab',
    { 'S12.bam.bai': 'd' },
    `"metadata": {"lane": "1", "sample": 7, "reads": "1.5e6", "ran": "2026-06-14", "ok": true, "city": "İstanbul",
     "tool": {"name": "salmon"}, "samples": [{"id": "S1"}, {"id": ["S2", "ΟΔΟΣ"]}]}`,
  );
});

const [A, B, BOTH] = [['runs/a'], ['runs/ab'], ['runs/ab', 'runs/a']];

describe.for(['no index', 'an index'])('with %s', (state) => {
  beforeAll(() => (state === 'an index' ? index(lab).then(() => undefined) : undefined));

  it.for([
    [{}, BOTH],
    [{ text: 'S/AB' }, B],
    [{ text: 'STRASSE' }, A],
    [{ text: 'z\u00fcRICH' }, A],
    [{ text: 'οδοσ' }, B],
    [{ text: 'ｓａｌｍｏｎ' }, B],
    [{ text: '(v2) 50%_*' }, A],
    [{ text: 'r.ns' }, []],
    [{ text: 'lane' }, []],
    [{ text: ['runs/', 'strasse', 'star'] }, A],
    [{ text: ['ab', 'strasse'] }, []],
    [{ meta: 'lane=1' }, BOTH],
    [{ meta: ' lane = 1 ' }, BOTH],
    [{ meta: 'sample=007' }, A],
    [{ meta: 'sample=7' }, B],
    [{ meta: 'site=z\u00fcrich' }, A],
    [{ meta: 'site=zu' }, []],
    [{ meta: 'site~RICH' }, A],
    [{ meta: 'ok=true' }, B],
    [{ meta: 'note' }, A],
    [{ meta: 'a\\=b=1' }, A],
    [{ meta: 'tool.name' }, BOTH],
    [{ meta: 'samples.id=s2' }, B],
    [{ meta: ['lane=1', 'ok'] }, B],
    [{ meta: 'reads>9007199254740992' }, A],
    [{ meta: 'reads<=1500000' }, B],
    [{ meta: 'reads<1500000' }, []],
    [{ meta: 'ran<=2026-06-14' }, B],
    [{ meta: 'ran>2026-06-14' }, A],
    [{ meta: 'ran>=2026-06' }, BOTH],
    [{ meta: 'ran>=2026' }, BOTH],
    [{ meta: 'ran>2026' }, []],
    [{ text: 'istanbul' }, B],
    [{ until: '2026' }, BOTH],
    [{ since: '2026-02' }, B],
    [{ until: '2026-01' }, A],
    [{ since: '2026-01-01', until: '2026-01-01' }, A],
    [{ since: '2026-02-10T01:00+01:00' }, B],
  ])('%j finds %j', async ([query, names]) => {
    expect((await search(lab, query)).names).toEqual(names);
  });

  it.for([
    [{ file: 'S12*' }, [['S12.bam.bai'], ['S12.bam']]],
    [{ file: 'caf\u00e9*' }, [['qc/cafe\u0301 1+1%.txt']]],
    [{ file: '*marked' }, [['\ufeffmarked']]],
    [{ file: ['*.bam', '*.txt'] }, []],
    [{ file: '*.bam', pins: 's3://lab-data/runs/a/qc/' }, []],
    [{ pins: 's3://lab-data/runs/a', file: 'S12*' }, [['S12.bam']]],
    [{ pins: 's3://lab-data/runs/ab/S12.bam' }, []],
    [{ pins: 's3://lab-data/runs/a/qc/cafe\u0301 1+1%.txt' }, [['qc/cafe\u0301 1+1%.txt']]],
    [{ pins: 's3://lab-data/runs/a/S12.bam?versionId=other' }, []],
    [{ pins: 's3://lab-data-2' }, []],
    [{ hash: sha256.toUpperCase() }, [['S12.bam']]],
  ])('%j names the files %j', async ([query, files]) => {
    expect((await search(lab, query)).found.map((match) => match.files)).toEqual(files);
  });

  it('takes a pin, a hash and a top hash as a manifest has them', async () => {
    const topHash = lab.latest('runs/a');
    for (const { physical_keys, hash, logical_key } of lab.entries(topHash))
      for (const query of [{ pins: physical_keys[0] }, { hash: hash.value }])
        expect((await search(lab, query)).found).toMatchObject([{ files: [logical_key] }]);
    expect((await search(lab, { hash: topHash })).names).toEqual(A);
  });

  it('finds a revision with no files by its top hash', async () => {
    const empty = createLab();
    const { top_hash: hash } = await empty.pack({ allow_empty: true });
    expect((await search(empty, { hash })).names).toEqual(['runs/r1']);
    expect((await search(empty, { hash, file: '*' })).names).toEqual([]);
  });
});

it.for([
  [{ meta: '=1' }, /has no key/],
  [{ meta: 'lane!=1' }, /uses "!="/],
  [{ meta: 'ok==true' }, /uses "=="/],
  [{ meta: 'ran=>2026-06' }, /uses "=>"/],
  [{ meta: 'a\\' }, /ends in a backslash/],
  [{ pins: 's3://lab-data/runs/a/*' }, /is a glob/],
  [{ fileMeta: 'lane>high' }, /"file-meta" compares with neither a number nor a date/],
  [{ since: '14/06/2026' }, /not a date. Write it as 2026-06/],
  [{ until: '2026-02-30' }, /not a date/],
  [{ since: '2026-07', until: '2026-06' }, /Swap them/],
  [{ hash: sha256.slice(0, 12) }, /not a whole hash/],
  [{ pins: 'runs/a/' }, /Write it as s3:\/\/bucket\/folder\//],
])('refuses %j', async ([query, words]) => {
  const { code, message } = await refusalOf(() => search(lab, query));
  expect([code, message]).toEqual(['InvalidRequest', expect.stringMatching(words)]);
});
