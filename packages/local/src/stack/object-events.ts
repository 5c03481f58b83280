import { randomUUID } from 'node:crypto';
import { envelopeOf, OBJECT_CREATED, S3_EMITTER } from '@baler/service';
import type { AwsStack } from '@baler/wiring';
import { ACCOUNT } from '../http/identity.ts';
import type { WriteAnnouncer } from '../server/emulator.ts';

/** Gives the rules what S3 sends to EventBridge when an object is written. */
export function objectEvents({
  state,
  clock,
  router,
}: Pick<AwsStack, 'state' | 'clock' | 'router'>): WriteAnnouncer {
  let sequence = clock.nowMs() * 1000;
  return ({ bucket, key, size, etag, versionId, reason }) => {
    if (bucket === state.name) return [];
    sequence += 1;
    const sequencer = sequence.toString(16).toUpperCase().padStart(18, '0');
    const detail = {
      version: '0',
      bucket: { name: bucket },
      object: { key, size, etag, 'version-id': versionId, sequencer },
      'request-id': randomUUID(),
      requester: ACCOUNT,
      'source-ip-address': '127.0.0.1',
      reason,
    };
    const event = envelopeOf({ source: S3_EMITTER, detailType: OBJECT_CREATED, detail }, clock.nowMs(), [
      `arn:aws:s3:::${bucket}`,
    ]);
    return router.matching(event).map(({ queue }) => ({ queueUrl: queue.url, body: JSON.stringify(event) }));
  };
}
