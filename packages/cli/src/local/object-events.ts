import { randomUUID } from 'node:crypto';
import { type EventRouter, envelopeOf, OBJECT_CREATED, S3_EMITTER, type StackParts } from '@baler/service';
import { messageOf } from '@baler/store';
import type { ObjectWrite } from './emulator.ts';

/** EventBridge's name for each kind of write. */
const REASONS: Readonly<Record<string, string>> = {
  Put: 'PutObject',
  Post: 'POST Object',
  Copy: 'CopyObject',
  CompleteMultipartUpload: 'CompleteMultipartUpload',
};

/** Gives the rules what S3 sends to EventBridge when an object is written. */
export function objectEventSender(
  stack: StackParts<'state' | 'clock' | 'log'>,
  router: EventRouter,
): (write: ObjectWrite) => void {
  let sequence = stack.clock.nowMs() * 1000;
  return ({ bucket, key, size, etag, kind }) => {
    if (bucket === stack.state.name) return;
    sequence += 1;
    const detail = {
      version: '0',
      bucket: { name: bucket },
      object: { key, size, etag, sequencer: sequence.toString(16).toUpperCase().padStart(18, '0') },
      'request-id': randomUUID(),
      requester: '000000000000',
      'source-ip-address': '127.0.0.1',
      reason: REASONS[kind] ?? kind,
    };
    const event = { source: S3_EMITTER, detailType: OBJECT_CREATED, detail };
    router
      .route(envelopeOf(event, stack.clock.nowMs(), [`arn:aws:s3:::${bucket}`]))
      .catch((error: unknown) => {
        stack.log('error', 'could not deliver an object event', { bucket, key, cause: messageOf(error) });
      });
  };
}
