import { readFileSync } from 'node:fs';
import { createWatchedStack } from '../support/watched-stack.ts';

export interface StoredObject {
  readonly bucket: string;
  readonly key: string;
  readonly metadata: Readonly<Record<string, string>>;
  readonly body: string;
  readonly encoding?: 'base64';
}

/** A registry and a state bucket, caught just before the last step of a large job. */
export interface Fixture {
  readonly now_ms: number;
  /** The inputs of that job's tasks so far, which Step Functions stores. */
  readonly tasks: readonly object[];
  readonly objects: readonly StoredObject[];
}

export const HUB = { url: 'https://hub.example', source: 'https://git.example/rnaseq' };
export const WANTED_VERSION = {
  version: '1.0',
  package: 'quilt+s3://lab-data#package=runs/r1',
  top_hash: 'a'.repeat(64),
  minimal: false,
  include_run_data: false,
};

/** Unversioned, so that no fixture depends on how the store in memory makes version ids. */
export function emptyLab() {
  return createWatchedStack({ fan_out: { inline_files: 1, shard_files: 2 } }, { versioned: false });
}

export type FixtureLab = ReturnType<typeof emptyLab>;

export function readFixture(name: string): Fixture {
  return JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
}

export function restore({ now_ms, objects }: Fixture): FixtureLab {
  const lab = emptyLab();
  lab.clock.advance((now_ms - lab.clock.nowMs()) / 1000);
  for (const { bucket, key, body, encoding, metadata } of objects)
    lab.store.put(bucket, key, Buffer.from(body, encoding), { metadata });
  return lab;
}

export async function snapshot({ store, bucket, stack }: FixtureLab): Promise<StoredObject[]> {
  const locations = [bucket, stack.state.name].flatMap((bucket) =>
    store.keys(bucket).map((key) => ({ bucket, key })),
  );
  return Promise.all(
    locations.map(async (location) => ({
      ...location,
      metadata: (await store.head(location))?.metadata ?? {},
      body: store.text(location.bucket, location.key) ?? '',
    })),
  );
}
