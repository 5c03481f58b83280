import type { JsonObject } from '@baler/manifest';

export interface PackageDescription {
  readonly name: string;
  readonly message: string | undefined;
  readonly metadata: JsonObject | undefined;
  /** The metadata is not final, so it is left to a later check. */
  readonly awaitsMetadata?: boolean | undefined;
}

export interface WorkflowEntry {
  readonly logicalKey: string;
  readonly size: number;
  /** The entry's whole `meta`. A schema sees only its `user_meta`. */
  readonly meta: JsonObject;
}

/** A registry's rules for one request. A check that fails throws `WorkflowRejected`. */
export interface Workflow {
  /** The manifest header's `workflow`. Undefined when the registry has no config. */
  readonly stamp: JsonObject | undefined;
  /** Set when there is an entries schema, which needs all entries in memory. */
  readonly maxEntries: number | undefined;
  checkPackage(description: PackageDescription): void;
  /** Takes entries in manifest order, and does not iterate when there is no entries schema. */
  checkEntries(entries: AsyncIterable<WorkflowEntry>): Promise<void>;
}
