import { buffer } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { crateText, to } from '../../../../test/support/small-crates.ts';
import {
  ROOT_ROWS,
  raw,
  styled,
  workbook,
  workbookParts,
  zipped,
} from '../../../../test/support/workbooks.ts';
import { readCrate, validateCrate, writeCrate } from '../index.ts';
import { readWorkbook } from './on-demand.ts';

const bytesOf = (sheets, options?) => workbook({ RootDataset: ROOT_ROWS, ...sheets }, options);
const read = (sheets, options?) => readWorkbook(bytesOf(sheets, options));
const json = (crate, id) => crate.require(id).toJSON();
const PEOPLE = [
  ['@id', '@type', 'name'],
  ['#ana', 'Person', 'Ana Silva'],
  ['#bo', 'Person', 'Smith, Bo'],
];
const CONTEXT = [
  ['name', '@id'],
  ['lab', 'https://example.org/terms#'],
  ['depth', 'lab:depth'],
];

/** What one cell, C2 of the sheet Things, gives. */
async function readCell(cell, header = 'about', options = {}) {
  const Things = [
    ['@id', '@type', header],
    ['#x', 'Thing', cell],
  ];
  const { crate } = await read({ '@context': CONTEXT, People: PEOPLE, Things }, options);
  return json(crate, '#x')[header.replace(/^is[A-Za-z]+_/, '')];
}

describe('the convention', () => {
  it('gives a valid crate, whose files are parts of the root or of their folder', async () => {
    const { crate, warnings } = await read({
      Files: [
        ['@id', '@type'],
        ['raw/a.csv', 'File'],
        ['raw/', 'Dataset'],
      ],
      config: [['@id'], ['#ignored']],
      '.notes': [['@id'], [raw('t="e"', '<v>#REF!</v>')]],
    });
    expect(warnings).toEqual([]);
    expect((await validateCrate(crate)).findings).toEqual([]);
    expect(crate.version).toBe('1.2');
    expect(crate.entities().map(({ id }) => id)).toEqual([
      'ro-crate-metadata.json',
      './',
      'raw/a.csv',
      'raw/',
    ]);
    expect(crate.root.links('hasPart')).toEqual(['raw/']);
    expect(json(crate, 'raw/')).toMatchObject({ hasPart: [to('raw/a.csv')], isPartOf: to('./') });
  });

  it('takes the root’s id, repeated names and prefixes from RootDataset', async () => {
    const more = [
      ['@id', 'https://example.org/d'],
      ['keywords', 'a'],
      ['keywords', 'b'],
      ['isRef_author', '#z'],
      ['isTerm_about', 'lab:Peat'],
    ];
    const { crate } = await read({ RootDataset: [...ROOT_ROWS, ...more], '@context': CONTEXT });
    expect(readCrate(writeCrate(crate)).root.toJSON()).toMatchObject({
      '@id': 'https://example.org/d',
      keywords: ['a', 'b'],
      author: to('#z'),
      about: to('https://example.org/terms#Peat'),
    });
  });

  it('starts rows from SheetDefaults, and adds types, repeated columns and reverse links', async () => {
    const { crate } = await read({
      SheetDefaults: [
        ['Sheet', 'samples'],
        ['itemtemplate', '{“@type”: “Thing”, “keywords”: “soil”}'],
      ],
      Samples: [
        ['@id', 'keywords', 'keywords', 'isType_Product', '.working', 'isReverse_mentions'],
        ['#s1', 'wet', 'deep', 'x', raw('t="e"', '<v>#N/A</v>'), './'],
        ['#s2', null, null, false],
        ['#s3', null, null, 0],
      ],
    });
    expect(json(crate, '#s1')).toEqual({
      '@id': '#s1',
      '@type': ['Thing', 'Product'],
      keywords: ['soil', 'wet', 'deep'],
    });
    expect(['#s2', '#s3'].map((id) => crate.require(id).types)).toEqual([['Thing'], ['Thing']]);
    expect(crate.root.links('mentions')).toEqual(['#s1']);
  });

  it.each([
    ['[a, b ,]', ['a', 'b']],
    ['[1] and [2]', '[1] and [2]'],
    ['[5" disk, 3" disk]', ['5" disk', '3" disk']],
    ['"#ana"', to('#ana')],
    ['"ana"', to('#ana')],
    ['“ana  SILVA ”', to('#ana')],
    ['["Ana Silva", "Smith, Bo", plain]', [to('#ana'), to('#bo'), 'plain']],
    ['"depth"', to('https://example.org/terms#depth')],
    ['"https://example.org/a"', to('https://example.org/a')],
    ['https://example.org/a', 'https://example.org/a'],
    ['"nobody"', '"nobody"'],
    ['""', undefined],
    ['{"@id": "#far"}', to('#far')],
    ['{"@value": "Torf", "@language": "de"}', { '@value': 'Torf', '@language': 'de' }],
    ['{braces}', '{braces}'],
    [false, false],
  ])('reads %j as %j', async (cell, value) => expect(await readCell(cell)).toEqual(value));

  it('moves embedded entities into the graph, labels custom terms and adds inverse links', async () => {
    const { crate } = await read({
      Things: [
        ['@id', '@type', 'name', 'memberOf', 'isRef_hasFile'],
        ['#a', 'Person', 'Ana', '{"@id": "#lab", "@type": "Organization"}', '#depth'],
        ['#depth', 'rdf:Property', 'Depth'],
      ],
    });
    expect(json(crate, '#lab')).toEqual({ '@id': '#lab', '@type': 'Organization', hasMember: to('#a') });
    expect(json(crate, '#depth')).toMatchObject({ 'rdfs:label': 'Depth', fileOf: to('#a') });
    expect((await validateCrate(crate)).findings).toEqual([]);
  });

  it('gives a row with no id the same one wherever it stands', async () => {
    const first = await read({
      People: [
        ['@type', 'name'],
        ['Person', 'Ana'],
      ],
    });
    const moved = await read({
      Team: [
        ['name', '@type'],
        ['Bo', 'Person'],
        ['Ana', 'Person'],
      ],
    });
    const [ana] = first.crate.entities('Person');
    expect(moved.crate.require(ana.id).text('name')).toBe('Ana');
    expect(first.warnings).toEqual([
      expect.stringContaining('sheet "People", cell A2: the row has no "@id"'),
    ]);
  });

  it('warns of what was probably not meant', async () => {
    const { warnings } = await read({
      Notes: [['Ask Bo about plot 5']],
      Things: [
        ['@id', '@type', 'author', 'wetness', 'isTerm_about', 'isReverse_mentions'],
        ['#x', 'Thing', '"Al"', '3', 'no:pe', 'Cy'],
      ],
    });
    expect(warnings.map((warning) => /cell (\w+)/.exec(warning)[1]).sort()).toEqual([
      'A1',
      'C2',
      'D2',
      'E2',
      'F2',
    ]);
  });

  it('merges into a copy of a crate: rows replace, and the root keeps what is not restated', async () => {
    const file = { '@id': 'a%20b.csv', '@type': 'File', name: 'Old', contentSize: '3' };
    const text = crateText({ hasPart: to(file['@id']) }, [
      file,
      { '@id': '#ana', '@type': 'Person', name: 'Ana' },
    ]);
    const existing = readCrate(text);
    const bytes = workbook({
      RootDataset: [
        ['Name', 'Value'],
        ['name', 'Renamed'],
      ],
      Files: [
        ['@id', '@type', 'author'],
        ['a b.csv', 'File', '"Ana"'],
        ['new.csv', 'File'],
      ],
    });
    const { crate } = await readWorkbook(bytes, existing);
    expect(json(crate, 'a b.csv')).toEqual({
      '@id': file['@id'],
      '@type': 'File',
      author: to('#ana'),
      isPartOf: to('./'),
    });
    expect(crate.root.toJSON()).toMatchObject({
      name: 'Renamed',
      license: 'CC0-1.0',
      hasPart: [to(file['@id']), to('new.csv')],
    });
    expect(writeCrate(existing)).toBe(writeCrate(readCrate(text)));
    expect(json((await readWorkbook(bytes, crate)).crate, './')).toEqual(json(crate, './'));
  });
});

describe('as people save it', () => {
  it('gives the same crate under a title, with empty rows, stray spaces and other letter case', async () => {
    const clean = await read({ People: PEOPLE });
    const messy = await readWorkbook(
      workbook({
        'root dataset ': [
          ['Our data'],
          [],
          [null, 'NAME', 'value '],
          ...ROOT_ROWS.slice(1, 4).map((row) => [null, ...row]),
          [null, 'Date Published', '2 March 2026'],
        ],
        People: [
          ['Team', 'March'],
          [],
          [' @ID', '@Type', 'Name\u00a0'],
          ['\u200b#ana ', 'person.', 'Ana\u00a0Silva'],
          [' '],
          ['#bo', 'ＰＥＲＳＯＮ', 'Smith, Bo\n'],
        ],
        Sheet3: '<sheetData><row r="1048576"><c r="A1048576" s="1"/></row></sheetData>',
      }),
    );
    expect(writeCrate(messy.crate)).toBe(writeCrate(clean.crate));
  });

  it.each([
    [0.1 + 0.2, '0.3'],
    [1e-7, '1e-7'],
    [6.022e23, '6.022e+23'],
    [styled(2, 123), '00123'],
    [styled(3, 1.25), '30:00:00'],
    [styled(1, 0.5), '12:00:00'],
    [raw('', '<f>1+1</f><v>2</v>'), '2'],
    [raw('t="str"', '<f>HYPERLINK("https://example.org/","Site")</f><v>Site</v>'), 'Site'],
    [raw('t="str"', '<f>""</f><v></v>'), undefined],
    [raw('t="inlineStr"', '<is><r><t>CO</t></r><r><rPr><b/></rPr><t>2</t></r></is>'), 'CO2'],
    [raw('t="inlineStr"', '<is><t>土</t><rPh><t>ツチ</t></rPh></is>'), '土'],
    ['padded\0', 'padded\0'],
    [raw('t="str"', '<f>A1</f><v>&#181;l_x000A_&amp;lt;</v>'), 'µl\n&lt;'],
  ])('reads %j as %j', async (cell, value) => expect(await readCell(cell)).toBe(value));

  it.each([
    ['[$-409]mmmm d, yyyy;@', '2026-03-02'],
    ['yyyy\\-mm\\-dd hh:mm:ss.000', '2026-03-02'],
    ['yyyy&quot;年&quot;m&quot;月&quot;d&quot;日&quot;', '2026-03-02'],
    ['0.0 &quot;days&quot;', '46083'],
    ['[Red]0\\ m', '46083'],
  ])('reads a number formatted as %s as %j', async (code, value) => {
    const parts = workbookParts({ RootDataset: [...ROOT_ROWS, ['about', styled(2, 46083)]] });
    parts['xl/styles.xml'] = parts['xl/styles.xml'].replace('00000', () => code);
    expect((await readWorkbook(zipped(parts))).crate.root.text('about')).toBe(value);
  });

  it.each(['Pacific/Kiritimati', 'America/Los_Angeles'])('reads dates alike in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    try {
      expect(await readCell(styled(1, 46083))).toBe('2026-03-02');
      expect(await readCell(styled(1, 46083 + 10 / 24))).toBe('2026-03-02T10:00:00');
      expect(await readCell(raw('t="d"', '<v>2026-03-02T10:00:00</v>'))).toBe('2026-03-02T10:00:00');
      for (const date1904 of ['1', 'true'])
        expect(await readCell(styled(1, 44621), 'about', { date1904 })).toBe('2026-03-02');
    } finally {
      vi.unstubAllEnvs();
    }
  });

  it.each([
    ['25/12/2025', '2025-12-25'],
    ['12/25/2025 2:05 PM', '2025-12-25T14:05:00'],
    ['02.03.2026', '2026-03-02'],
    ['2026/3/2', '2026-03-02'],
    ['August 2nd, 2026', '2026-08-02'],
    ['spring 2026', 'spring 2026'],
    [2026, '2026'],
    [43540, '2019-03-16'],
    [43540.5, '2019-03-16T12:00:00'],
  ])('reads the typed date %j as %j', async (cell, value) =>
    expect(await readCell(cell, 'dateCreated')).toBe(value),
  );

  it('reads a day number in the 1904 system, and leaves it a number under another name', async () => {
    expect(await readCell(42078, 'dateCreated', { date1904: '1' })).toBe('2019-03-16');
    expect(await readCell(43540, 'contentSize')).toBe('43540');
  });

  it.each([
    [['item', 'value'], 0],
    [['keywords', 'soil'], 1],
  ])('reads the root and the context by position under the header %j', async (header, warned) => {
    const clean = await read({ '@context': CONTEXT });
    const { crate, warnings } = await read({
      RootDataset: [header, ...ROOT_ROWS.slice(1)],
      '@context': [['term', 'URL'], ...CONTEXT.slice(1)],
    });
    expect(writeCrate(crate)).toBe(writeCrate(clean.crate));
    expect(warnings).toHaveLength(warned);
  });

  it('reads a sheet in UTF-16 only if it has a byte order mark', async () => {
    const parts = workbookParts({ People: PEOPLE, RootDataset: ROOT_ROWS });
    const path = 'xl/worksheets/0.xml';
    const saved = (mark) => zipped({ ...parts, [path]: Buffer.from(mark + parts[path], 'utf16le') });
    expect((await readWorkbook(saved('\ufeff'))).crate.entities('Person')).toHaveLength(2);
    await expect(readWorkbook(saved(''))).rejects.toThrow('save it again');
  });

  it('gives a merged value to each of its rows', async () => {
    const after = '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>';
    const { crate } = await read({ People: [['@id', '@type'], ['#a', 'Person'], ['#b']] }, { after });
    expect(crate.require('#b').types).toEqual(['Person']);
  });
});

describe('refusals', () => {
  it.each([
    [raw('t="e"', '<f>1/0</f><v>#DIV/0!</v>'), 'the error #DIV/0!'],
    [raw('', '<f>A1</f>'), 'no stored result'],
    [raw('', '<f>A1</f><v/>'), 'no stored result'],
    [raw('t="str"', '<f>A1</f>'), 'no stored result'],
    ['01/02/2026', 'could be 2026-02-01 or 2026-01-02'],
    ['25/12/25', 'which day'],
    ['46083', 'which day'],
    [styled(1, 60), 'March 1900'],
    [raw('', '<v>12345678901234500</v>'), '15 digits'],
  ])('names the cell that holds %j', async (cell, words) => {
    await expect(readCell(cell, 'dateCreated')).rejects.toThrow(
      new RegExp(`^In sheet "Things", cell C2: .*${words}`),
    );
  });

  it.each([
    [{ P: [...PEOPLE, ['#ana', 'Person', 'Other']] }, /cell A4: "#ana" is also the id in sheet "P", cell A2/],
    [
      { P: [...PEOPLE, ['#c', 'Person', 'Ana Silva'], ['#d', 'Person', '"Ana Silva"']] },
      /cell C5: .*"#ana" or "#c"/,
    ],
    [{ '@type=Person': [['@id'], ['#a']] }, /cell A2: "#a" has no type/],
    [
      {
        P: [
          ['@id', '@type'],
          ['#a', 'Person', 'stray'],
        ],
      },
      /cell C2: the column has no header/,
    ],
    [{ RootDataset: [...ROOT_ROWS, [null, 'more']] }, /cell B6: the value has no name/],
    [
      {
        RootDataset: [
          ['value', 'item'],
          ['Plate', 'name'],
        ],
      },
      /cell A1: the sheet has no header/,
    ],
    [{ RootDataset: ROOT_ROWS.slice(1) }, /cell A1: the sheet has no header/],
    [{ '@context': [...CONTEXT, ['lab', 'https://example.org/other#']] }, /cell B4: "lab" already/],
    [
      {
        SheetDefaults: [
          ['Sheet', 'Gone'],
          ['itemtemplate', '{}'],
        ],
      },
      /cell B1: no sheet is named "Gone"/,
    ],
    [
      {
        SheetDefaults: [
          ['Sheet', 'P'],
          ['itemtemplate', '{oops'],
        ],
        P: PEOPLE,
      },
      /cell B2: the defaults are not/,
    ],
    [
      {
        '.baler': [
          ['Name', 'Value'],
          ['format', 2],
        ],
      },
      /cell B2: .*Upgrade/,
    ],
  ])('refuses what is ambiguous (%#)', (sheets, message) => expect(read(sheets)).rejects.toThrow(message));

  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  it.each([
    ['old .xls format', compound],
    ['encrypted', Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')])],
    ['CSV', Buffer.from('Name,Value\n')],
    ['empty', Buffer.alloc(0)],
    ['.ods', zipped({ 'content.xml': '<a/>' })],
    ['damaged', bytesOf({}).subarray(0, 400)],
    ['damaged', bytesOf({ P: [[raw('t="text"', '<is><t>a</t></is>')]] })],
    ['damaged', bytesOf({ P: [[raw('t="s"', '<v>0</v>')]] })],
    ['no sheet "RootDataset"', workbook({ People: PEOPLE })],
  ])('says "%s" of a file that is so', (words, bytes) => expect(readWorkbook(bytes)).rejects.toThrow(words));

  it('limits the size that really inflates, though the zip claims 9 bytes', async () => {
    const parts = {
      ...workbookParts({ RootDataset: ROOT_ROWS }),
      'xl/styles.xml': Buffer.alloc(65 * 2 ** 20),
    };
    const zip = new ZipFile();
    for (const [path, part] of Object.entries(parts))
      zip.addBuffer(Buffer.from(part), path, { compressionLevel: 1 });
    zip.end();
    const bomb = await buffer(zip.outputStream);
    const size = Buffer.alloc(4);
    size.writeUInt32LE(65 * 2 ** 20);
    for (let at = bomb.indexOf(size); at !== -1; at = bomb.indexOf(size)) bomb.writeUInt32LE(9, at);
    await expect(readWorkbook(bomb)).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('unpacks'),
    });
  });

  it.each([
    ['A900000', 'more than 100000 rows, reached in sheet "Far", cell A900000'],
    ['XFD9000', 'more than 4000000 cells, reached in sheet "Far", cell XFD9000'],
  ])('refuses a value as far out as %s', async (cell, words) => {
    const Far = `<sheetData><row><c r="${cell}"><v>1</v></c></row></sheetData>`;
    await expect(read({ Far })).rejects.toThrow(words);
  });

  it.each([
    ['100 levels', '<a>', 101],
    ['1000000 texts', '<si/>', 1_000_001],
  ])('refuses XML with more than %s', async (words, element, count) => {
    await expect(read({}, { strings: element.repeat(count) })).rejects.toThrow(words);
  });

  it('limits what one shared string can expand to', async () => {
    const strings = `<si><t>${'x'.repeat(2 ** 20)}</t></si>`;
    const Many = Array.from({ length: 65 }, () => [raw('t="s"', '<v>0</v>')]);
    await expect(read({ Many }, { strings })).rejects.toMatchObject({ kind: 'limit' });
  });
});
