/** SQS's own limit. */
export const MAX_MESSAGE_BYTES = 1024 ** 2;

export interface QueueMessage {
  readonly id: string;
  readonly body: string;
  /** From 1. */
  readonly receiveCount: number;
  readonly sentMs: number;
}

export type Disposition =
  { readonly kind: 'done' } | { readonly kind: 'retry'; readonly delaySeconds: number };

export interface JobQueue {
  /** Returns the message's id, which is also the id of the job that the message begins. */
  send(body: string): Promise<string>;
}

export interface OutgoingEvent {
  readonly source: string;
  readonly detailType: string;
  readonly detail: object;
}

export interface EventSink {
  /** Throws unless every event was accepted. */
  put(events: readonly OutgoingEvent[]): Promise<void>;
}

/** One structured line. Fields name jobs and outcomes, and never carry a request's metadata. */
export type Log = (
  level: 'info' | 'warn' | 'error',
  message: string,
  fields: Readonly<Record<string, string | number | boolean | undefined>>,
) => void;

/** SQS's estimates, which can be a minute old. */
export interface QueueDepth {
  readonly waiting: number;
  /** Taken by a consumer, or hidden until a retry. */
  readonly inFlight: number;
}

export interface MeasuredQueue extends JobQueue {
  readonly url: string;
  depth(): Promise<QueueDepth>;
}
