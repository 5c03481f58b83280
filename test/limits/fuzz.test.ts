import { DamagedRowFile, decodeRows, encodeRows } from '@baler/pack';
import {
  BAG_DECLARATION,
  bagLines,
  CrateError,
  formatBagManifestLine,
  formatBagTags,
  parseBagDeclaration,
  parseBagManifestLine,
  parseBagTags,
} from '@baler/ro-crate';
import { parseMarker } from '@baler/service';
import { PackagingError } from '@baler/store';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compilePattern } from '../../packages/service/src/events/event-pattern.ts';
import {
  finishedMarkerKey,
  nameMayContain,
  openMarkerKey,
} from '../../packages/service/src/state/job-index.ts';
import { parseFolderMarker, pendingKey } from '../../packages/service/src/watches/window.ts';
import { bulkProblem, MAX_RECORD_DEPTH } from '../../packages/store/src/records/json-bulk.ts';
import { restore } from '../stored-formats/fixture.ts';
import { FROZEN, objectOf, REFUSABLE_KINDS } from '../stored-formats/kinds.ts';
import { damaged, misshapen } from '../support/damaged.ts';
import { createMemoryStack, objectCreatedEvent, omicsEvent } from '../support/memory-stack.ts';

const anyText = fc.string({ unit: 'binary' });

/** Runs `judge` on seeded inputs, and checks that they led to every one of the outcomes and no other. */
async function expectOutcomes(inputs, numRuns, outcomes, judge) {
  const seen = new Set();
  const property = fc.asyncProperty(inputs, async (input) => void seen.add(await judge(input)));
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(seen).toEqual(new Set(outcomes));
}

async function verdictOf(action, isRefusal) {
  try {
    await action();
    return 'accepted';
  } catch (error) {
    if (isRefusal(error)) return 'refused';
    throw error;
  }
}

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

it('ends any event at its first attempt, or drops it', async () => {
  const ready = {
    source: 'lab',
    'detail-type': 'package-objects-ready',
    detail: { bucket: 'lab-data', prefix: 'c' },
  };
  const events = [omicsEvent(), objectCreatedEvent('c/ro-crate-metadata.json'), ready];
  const bodies = fc.oneof(...events.flatMap((event) => [misshapen(event), damaged(JSON.stringify(event))]));
  await expectOutcomes(bodies, 400, ['created', 'failed', 'dropped'], async (body) => {
    const lab = createMemoryStack();
    lab.put({ 'omics-quilt/3395667/a': '', 'c/a': '' }, '');
    const job = await lab.deliver(body);
    expect([job?.attempts ?? 1, lab.deadLetters, lab.openMarkers()]).toEqual([1, [], []]);
    return job?.status ?? 'dropped';
  });
});

it('matches any event with a pattern that it accepts', async () => {
  const pattern = {
    source: ['a', { prefix: 'b' }],
    detail: { key: [{ 'anything-but': ['c'] }, { exists: false }] },
  };
  const event = { source: 'a', detail: { key: 'd' } };
  const patterns = fc.oneof(fc.constant(JSON.stringify(pattern)), misshapen(pattern));
  const inputs = fc.tuple(patterns, fc.oneof(misshapen(event), fc.json()));
  await expectOutcomes(inputs, 2000, [true, false, 'refused'], async ([text, body]) => {
    const compile = () => compilePattern(JSON.parse(text));
    const verdict = await verdictOf(compile, ({ message }) => message.startsWith('Baler cannot match'));
    return verdict === 'refused' ? verdict : compile()(JSON.parse(body));
  });
});

it('takes no row from a damaged hash file that was not written to it', async () => {
  const rows = ['é', 'a\n"b'].map((key) => ({ key, version: 'v', etag: 'e', size: 1, hash: 'h' }));
  const text = Buffer.concat(await collect(encodeRows('scope', rows))).toString();
  const inputs = fc.tuple(damaged(text), fc.integer({ min: 1, max: 99 }));
  await expectOutcomes(inputs, 1000, ['accepted', 'refused'], ([file, size]) => {
    const read = async () => {
      const blocks = decodeRows('scope', { bucket: 'b', key: 'k' }, inPieces(Buffer.from(file), size));
      for await (const block of blocks) expect(block).toEqual(rows);
    };
    return verdictOf(read, (error) => error instanceof DamagedRowFile);
  });
});

describe('markers', () => {
  it('give back any job that they were made for', () => {
    const id = fc.string({ unit: 'binary', minLength: 1 });
    const name = fc.string({ unit: 'binary', maxLength: 80, size: 'max' });
    const property = fc.property(id, name, fc.nat({ max: 4e12 }), (id, name, created_ms) => {
      const job = { id, name, created_ms, generation: 3, state: { kind: 'ignored' } };
      const expected = { jobId: id, createdMs: created_ms, generation: 3 };
      expect(parseMarker('open/', openMarkerKey(job))).toMatchObject({ ...expected, name: undefined });
      const finished = parseMarker('finished/ignored/', finishedMarkerKey(job));
      expect([finished, nameMayContain(finished, name)]).toMatchObject([expected, true]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('are read or passed over, whatever their key', async () => {
    const pending = pendingKey('a'.repeat(32), 120);
    await expectOutcomes(damaged('open/8232774098999=a%20b=1'), 1000, [true, false], (key) => {
      const marker = parseMarker('open/', key);
      const parts = [marker?.position, marker?.generation, marker?.name].filter((part) => part !== undefined);
      if (marker) expect(parts.join('=')).toBe(key.slice('open/'.length));
      return marker !== undefined;
    });
    await expectOutcomes(damaged(pending), 1000, [true, false], (key) => {
      const marker = parseFolderMarker('pending/', key);
      if (marker) expect(pendingKey(marker.id, marker.generation).slice(8)).toBe(key.slice(8));
      return marker !== undefined;
    });
  });
});

describe('stored records', () => {
  it.for(REFUSABLE_KINDS)('open or are refused: the $what at $key', async (kind) => {
    const { bucket, key, body } = objectOf(kind);
    const lab = restore(FROZEN);
    const bodies = fc.oneof(damaged(body), misshapen({ ...JSON.parse(body), spare: [1] }));
    await expectOutcomes(bodies, 80, ['accepted', 'refused'], (text) => {
      lab.store.put(bucket, key, text);
      return verdictOf(
        () => kind.open(lab, key),
        (error) => error instanceof PackagingError,
      );
    });
  });

  it('are measured by their structure, and never by their text', () => {
    const nested = (depth, text) =>
      Buffer.from(`${'['.repeat(depth)}${JSON.stringify(text)}${']'.repeat(depth)}`);
    const property = fc.property(fc.string({ unit: fc.constantFrom(...'[]{},"\\é') }), (text) => {
      expect(bulkProblem(nested(MAX_RECORD_DEPTH, text))).toBeUndefined();
      const deepAfter = Buffer.concat([Buffer.from(JSON.stringify(text)), nested(MAX_RECORD_DEPTH + 1, '')]);
      expect(bulkProblem(deepAfter)).toContain('nests');
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('bag files', () => {
  const isRefusal = (error) => error instanceof CrateError;

  it('give no path outside the bag', async () => {
    const text = ['data/a.txt', 'data/b%0A.txt'].map((path) => `${'a'.repeat(32)}  ${path}\r\n`).join('');
    const inputs = fc.tuple(damaged(text), fc.integer({ min: 1, max: 40 }));
    await expectOutcomes(inputs, 1500, ['accepted', 'refused'], ([file, size]) =>
      verdictOf(async () => {
        for await (const line of bagLines(inPieces(Buffer.from(file), size)))
          expect(`/${parseBagManifestLine(line, 'md5').path}/`).not.toMatch(/^\/\/|\/\.\.\//);
      }, isRefusal),
    );
  });

  it('give back any path and tag that was written', () => {
    const property = fc.property(anyText, anyText, (name, value) => {
      const line = { digest: 'a'.repeat(32), path: `data/x${name.replaceAll('..', '.')}x` };
      expect(parseBagManifestLine(formatBagManifestLine(line).slice(0, -1), 'md5')).toEqual(line);
      const tags = [['Label', value.replace(/\s/g, '')]];
      expect(parseBagTags(formatBagTags(tags))).toEqual(tags);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('declare a version and an encoding, or are refused', async () => {
    await expectOutcomes(damaged(BAG_DECLARATION), 1000, ['accepted', 'refused'], (text) =>
      verdictOf(() => collect(bagLines([Buffer.from('a')], parseBagDeclaration(text).encoding)), isRefusal),
    );
  });
});
