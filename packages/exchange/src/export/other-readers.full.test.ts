import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ExternalSort } from '@baler/store';
import { expect, it } from 'vitest';
import { packed, save, verified, writeFiles } from '../../../../test/support/exports.ts';
import { createLab } from '../../../../test/support/lab.ts';
import { memoryScratch } from '../../../../test/support/memory-scratch.ts';
import { MIB, vectorBytes } from '../../../../test/support/packaged.ts';
import { findProgram } from '../../../../test/support/programs.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { type DirectoryRow, writeZip, type ZipMember } from '../zip/write-zip.ts';
import { exportDirectory } from './export-directory.ts';

const FILES = {
  [CRATE]: crateText(['a%20b.vcf']),
  'a b.vcf': 'calls',
  'qc/é 50%.txt': 'quality',
  'two\nlines\r.txt': 'x',
  'back\\slash': 'y',
  '-': 'z',
  empty: '',
  // The largest file that is stored, and streamed ones that do and do not fill their last block.
  ...Object.fromEntries([MIB, MIB + 1, 65_535 * 80].map((size) => [`${size}.bin`, vectorBytes(size)])),
};

function python(script: string, ...args: string[]) {
  const program = join(dirname(findProgram('quilt3')), 'python');
  return JSON.parse(
    execFileSync(program, ['-c', `import json, sys\n${script}`, ...args], { encoding: 'utf8' }),
  );
}

async function saved(format, files = FILES) {
  return (await save((await packed(files)).engine, await temporaryDir(), format)).output;
}

it('has its crate.zip, and its .eln once unzipped, opened by ro-crate-py', async () => {
  const script = `
import glob, zipfile
from rocrate.rocrate import ROCrate
crate_zip, eln = sys.argv[1:]
# ro-crate-py does not look into the one top folder that the ELN format requires.
zipfile.ZipFile(eln).extractall(eln + ".d")
[top] = glob.glob(eln + ".d/*")
crates = [ROCrate(crate_zip), ROCrate(top)]
print(json.dumps([[crate.name, open(crate.data_entities[0].source).read()] for crate in crates]))`;
  expect(python(script, await saved('crate.zip'), await saved('eln'))).toEqual([
    ['Liver', 'calls'],
    ['Liver', 'calls'],
  ]);
});

it('has the crate and the bag of a directory opened by ro-crate-py and bagit-python', async () => {
  const dir = await writeFiles(await temporaryDir(), FILES);
  const exported = async (format) =>
    (await exportDirectory(createLab().engine, dir, await temporaryDir(), { format })).output;
  const script = `
import bagit, glob, shutil
from rocrate.rocrate import ROCrate
crate_zip, zipped_bag = sys.argv[1:]
shutil.unpack_archive(zipped_bag, zipped_bag + ".d")
bag = bagit.Bag(*glob.glob(zipped_bag + ".d/*"))
bag.validate()
print(json.dumps([ROCrate(crate_zip).name, len(bag.payload_entries())]))`;
  expect(python(script, await exported('crate.zip'), await exported('bagit'))).toEqual([
    'Liver',
    Object.keys(FILES).length,
  ]);
});

it('has its bags validated by bagit-python', async () => {
  const script = `
import bagit, glob, shutil
counts = []
for path in sys.argv[1:]:
    shutil.unpack_archive(path, path + ".d")
    bag = bagit.Bag(*glob.glob(path + ".d/*"))
    bag.validate()
    counts.append(len(bag.payload_entries()))
print(json.dumps(counts))`;
  expect(python(script, await saved('bagit'), await saved('bagit', {}))).toEqual([
    Object.keys(FILES).length,
    0,
  ]);
});

it("validates bagit-python's bag, as a directory and zipped", async () => {
  const dir = await writeFiles(join(await temporaryDir(), 'bag'), { ...FILES, 'literal%25': 'x' });
  const script = `
import bagit, os, shutil
bagit.make_bag(sys.argv[1], {"Source-Organization": "Génome"})
print(json.dumps(shutil.make_archive(sys.argv[1], "zip", os.path.dirname(sys.argv[1]), "bag")))`;
  for (const path of [python(script, dir), dir])
    expect(await verified(path)).toMatchObject({
      ok: true,
      version: '0.97',
      entries: Object.keys(FILES).length + 1,
    });
});

it('has its list accepted by sha256sum, for the files of its zip', async () => {
  const cwd = await temporaryDir();
  python(
    'import zipfile\nzipfile.ZipFile(sys.argv[1]).extractall(sys.argv[2])\nprint(0)',
    await saved('zip'),
    cwd,
  );
  const list = await saved('sha256sums');
  const check = () =>
    execFileSync(findProgram('sha256sum'), ['--strict', '-c', list], { cwd, stdio: 'pipe' });
  expect(`${check()}`.match(/: OK$/gm)).toHaveLength(Object.keys(FILES).length);
  await writeFile(join(cwd, 'two\nlines\r.txt'), 'changed');
  expect(check).toThrow('did NOT match');
});

/** Leaves a hole for each page of zeros, so that gigabytes of them take little disk and time. */
async function writeSparse(path: string, blocks: AsyncIterable<Uint8Array>) {
  const hole = Buffer.alloc(4096);
  const file = openSync(path, 'w');
  let position = 0;
  for await (const block of blocks) {
    for (let at = 0; at < block.length; at += hole.length) {
      const page = block.subarray(at, at + hole.length);
      if (!hole.equals(page)) writeSync(file, page, 0, page.length, position + at);
    }
    position += block.length;
  }
  closeSync(file);
}

it("has a ZIP64 of over 4 GiB and 65,535 entries read by Python's zipfile", async () => {
  const zeros = Buffer.alloc(MIB);
  const count = 66_000;
  function* members(): Generator<ZipMember> {
    yield { name: 'zeros', size: 4097 * MIB, bytes: Array(4097).fill(zeros) };
    for (let index = 1; index < count; index += 1)
      yield { name: `é/${index}`, size: `${index}`.length, bytes: [Buffer.from(`${index}`)] };
  }
  const path = join(await temporaryDir(), 'large.zip');
  const directory = new ExternalSort<DirectoryRow>((a, b) => a[0] - b[0], memoryScratch(), 25_000);
  await writeSparse(path, writeZip(members(), directory));
  const script = `
import zipfile
archive = zipfile.ZipFile(sys.argv[1])
first, *_, last = archive.infolist()
print(json.dumps([archive.testzip(), len(archive.infolist()), first.file_size, last.filename, archive.read(last).decode()]))`;
  expect(python(script, path)).toEqual([null, count, 4097 * MIB, 'é/65999', '65999']);
}, 240_000);
