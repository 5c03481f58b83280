import { formatBytes, formatInteger, type Warning } from '@baler/store';

/**
 * What a TB from Archive Instant Access pays in extra storage over the 90 days that it takes to sink back, at us-east-1
 * list prices. No listing shows an object's tier, so the dearest is assumed.
 */
const WAKING_DOLLARS_PER_TB = 36;

/** By S3's names, such as "STANDARD". */
export type BytesByStorageClass = Readonly<Record<string, number>>;

export class StorageClassTally {
  readonly #bytes = new Map<string, number>();

  add(storageClass: string | undefined, bytes: number): void {
    const name = storageClass || 'STANDARD';
    this.#bytes.set(name, (this.#bytes.get(name) ?? 0) + bytes);
  }

  totals(): BytesByStorageClass {
    return Object.fromEntries(this.#bytes);
  }
}

/** Says what reading these bytes can add to the bill for storage. */
export function wakingWarnings({ INTELLIGENT_TIERING: bytes }: BytesByStorageClass): Warning[] {
  if (!bytes) return [];
  const dollars = (bytes / 1e12) * WAKING_DOLLARS_PER_TB;
  const cost = dollars < 1 ? 'less than $1' : `up to about $${formatInteger(Math.round(dollars))}`;
  const message =
    `Hashing reads up to ${formatBytes(bytes)} in Intelligent-Tiering, which moves any cold objects back to Frequent Access ` +
    `for at least 30 days. That can add ${cost} of storage, at $${WAKING_DOLLARS_PER_TB} a TB. Exclude the files that you do not need.`;
  return [{ code: 'WakesTieredObjects', message }];
}
