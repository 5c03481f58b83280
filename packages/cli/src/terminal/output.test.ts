import { Writable } from 'node:stream';
import { formatBytes } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { Output } from './output.ts';
import { ProgressLine } from './progress-line.ts';

const HOSTILE = 'a\x1b[2J\n\x9b\u202eé😀';

function capture(json, writeError?) {
  const seen = { stdout: '', stderr: '' };
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      seen.stdout += chunk;
      done(writeError);
    },
  }).on('error', () => undefined);
  const stderr = { write: (text) => (seen.stderr += text) };
  return { seen, output: new Output(json, stdout, stderr) };
}

function* countThenFail(count) {
  for (let item = 0; item < count; item += 1) yield item;
  throw new Error('cut');
}

describe('output', () => {
  it('keeps a line of text on one line, with no control characters', async () => {
    const { seen, output } = capture(false);
    await output.result({}, [HOSTILE]);
    output.note(HOSTILE);
    const shown = 'a\\u001b[2J\\u000a\\u009b\\u202eé😀\n';
    expect(seen).toEqual({ stdout: shown, stderr: shown });
  });

  it('escapes the same characters in JSON without changing its value', async () => {
    const { seen, output } = capture(true);
    await output.result({ key: HOSTILE }, []);
    expect(seen.stdout).toBe('{"key":"a\\u001b[2J\\n\\u009b\\u202eé😀"}\n');
    expect(JSON.parse(seen.stdout)).toEqual({ key: HOSTILE });
  });

  it.each([[[]], [[1]], [[1, 2]]])('streams the list %j as one JSON array', async (items) => {
    const { seen, output } = capture(true);
    await output.list(items, String);
    expect(JSON.parse(seen.stdout)).toEqual(items);
  });

  it.each([
    [0, { status: 'failed', error: { code: 'CommandFailed', message: 'cut' } }],
    [2, [0, 1]],
  ])('prints one JSON value when a list fails after %i items', async (count, value) => {
    const { seen, output } = capture(true);
    await expect(output.list(countThenFail(count), String)).rejects.toThrow('cut');
    await output.failure({ code: 'CommandFailed', message: 'cut' });
    expect(JSON.parse(seen.stdout)).toEqual(value);
    expect(seen.stderr).toBe('error CommandFailed: cut\n');
  });

  it('stops listing when the reader leaves, but fails when the disk is full', async () => {
    const piped = capture(false, Object.assign(new Error('pipe'), { code: 'EPIPE' }));
    await piped.output.list(countThenFail(5), String);
    expect(piped.seen.stdout).toBe('0\n');

    const full = capture(false, Object.assign(new Error('no space'), { code: 'ENOSPC' }));
    await expect(full.output.result({}, ['x'])).rejects.toThrow('no space');
  });
});

describe('progress', () => {
  function draw(screen, timesMs) {
    const written = [];
    const line = new ProgressLine({ ...screen, write: (text) => written.push(text) });
    for (const atMs of timesMs) line.update({ label: 'Hashing', fraction: 0.5, detail: `at ${atMs}` }, atMs);
    line.clear();
    return written;
  }

  it('is a bar on a terminal, cut to its width and erased at the end', () => {
    expect(draw({ isTTY: true, columns: 41 }, [0, 50, 100])).toEqual([
      '\r\x1b[KHashing [##########----------]  50% at 0',
      '\r\x1b[KHashing [##########----------]  50% at 1',
      '\r\x1b[K',
    ]);
  });

  it('is a plain line every ten seconds in a log', () => {
    expect(draw({}, [0, 5000, 10_000])).toEqual(['Hashing: at 0\n', 'Hashing: at 10000\n']);
  });
});

it('formats sizes', () => {
  expect([0, 1023, 1024, 2 ** 20 - 1, 114e9].map(formatBytes)).toEqual([
    '0 B',
    '1023 B',
    '1.0 KiB',
    '1.0 MiB',
    '106.2 GiB',
  ]);
});
