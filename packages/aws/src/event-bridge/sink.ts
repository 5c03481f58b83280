import {
  EventBridgeClient,
  type EventBridgeClientConfig,
  PutEventsCommand,
} from '@aws-sdk/client-eventbridge';
import type { EventSink } from '@baler/store';
import { clientConfig } from '../network/transport.ts';

/** EventBridge's own limit for one call. */
const MAX_ENTRIES_PER_CALL = 10;
const CALL_TIMEOUT_MS = 10_000;

export function eventBridgeSink(
  bus: string,
  settings: Pick<EventBridgeClientConfig, 'endpoint' | 'region' | 'credentials'>,
): EventSink {
  const client = new EventBridgeClient(clientConfig(settings));
  return {
    async put(events) {
      for (let start = 0; start < events.length; start += MAX_ENTRIES_PER_CALL) {
        const Entries = events
          .slice(start, start + MAX_ENTRIES_PER_CALL)
          .map(({ source, detailType, detail }) => ({
            EventBusName: bus,
            Source: source,
            DetailType: detailType,
            Detail: JSON.stringify(detail),
          }));
        const answer = await client.send(new PutEventsCommand({ Entries }), {
          abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS),
        });
        // Entries fail one by one, inside a call that succeeds.
        if (!answer.FailedEntryCount) continue;
        const refusal = answer.Entries?.find((entry) => entry.ErrorCode);
        throw new Error(
          `EventBridge refused ${answer.FailedEntryCount} events: ${refusal?.ErrorCode} ${refusal?.ErrorMessage}`,
        );
      }
    },
  };
}
