import type { CallOptions, ObjectRef } from './object-store.ts';

export interface PresignedUrl {
  readonly url: string;
  /** The end of the time asked for, or of the credentials if that is known and sooner. Undefined if not signed. */
  readonly expiresMs: number | undefined;
  /** Set when temporary credentials end the link early, or do not tell when they end. */
  readonly cutShort?: 'surely' | 'perhaps' | undefined;
}

/** What the store is to tell a browser, in place of the object's own headers. An unsigned URL cannot choose. */
export interface Presentation {
  readonly contentType?: string | undefined;
  readonly contentDisposition?: string | undefined;
}

/** Makes a URL with which anyone can read the object as the caller. It does not check that the object exists. */
export type Presigner = (
  object: ObjectRef,
  seconds: number,
  options?: CallOptions & Presentation,
) => Promise<PresignedUrl>;
