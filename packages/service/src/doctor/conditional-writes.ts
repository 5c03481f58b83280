import { ignoreStoreError, randomToken, type StoreContext, type WriteOptions } from '@baler/store';
import { fine, type Verdict } from './finding.ts';

const PROBE_PREFIX = '.quilt/baler/probes/';
const RACERS = 8;

/** Every guarantee rests on these, and some stores accept the headers and ignore them. It writes one small object, and deletes it. */
export async function conditionalWrites({ store, clock }: StoreContext, bucket: string): Promise<Verdict> {
  const location = { bucket, key: PROBE_PREFIX + randomToken(clock) };
  const write = (text: string, condition: WriteOptions['condition']): ReturnType<typeof store.write> =>
    store.write(location, Buffer.from(text), { condition });
  /** How many of several writes at once, each of other bytes, were taken. */
  const race = async (name: string, condition: WriteOptions['condition']): Promise<number> => {
    const outcomes = await Promise.all(
      Array.from({ length: RACERS }, (_, racer) => write(`${name} ${racer}`, condition)),
    );
    return outcomes.filter(({ kind }) => kind === 'written').length;
  };
  try {
    const created = await race('create', { ifAbsent: true });
    const replaced = await race('replace', { ifMatch: (await store.head(location))?.etag ?? 'none' });
    if (created === 1 && replaced === 1) return fine('It honours conditional writes.');
    return {
      severity: 'error',
      message: `Of ${RACERS} writes at once, it took ${created} with If-None-Match and ${replaced} with If-Match. Exactly one of each may succeed, or jobs can overwrite each other's revisions.`,
      fix: 'Keep the registry on a store that honours both, such as S3 or a current MinIO.',
    };
  } finally {
    await store.delete(bucket, [location.key]).catch(ignoreStoreError);
  }
}
