import {
  excerpt,
  isTransient,
  type ObjectLocation,
  PackagingError,
  randomToken,
  readRecord,
  type StoreContext,
  type Stored,
  swapRecord,
  updateRecord,
} from '@baler/store';
import { refused } from './hub.ts';
import { PUBLICATIONS, type Publications, type PublishedVersion, publicationsAt } from './publications.ts';

/** Also how long the hub is given to finish a request whose sender has gone. */
export const LEASE_MS = 120_000;
const RENEW_MS = 15_000;
const POLL_MS = 2000;
const MAX_WAIT_MS = 15 * 60_000;

/** The right to send one workflow to a hub, which one publisher holds at a time. */
export class PublishLease {
  readonly #context: StoreContext;
  readonly #location: ObjectLocation;
  readonly #empty: Publications;
  readonly #wanted: PublishedVersion;
  readonly #owner: string;
  /** An earlier attempt at this version may have arrived. */
  #followsDoubt = false;

  constructor(
    context: StoreContext,
    registry: string,
    hub: string,
    sourceUrl: string,
    wanted: PublishedVersion,
  ) {
    this.#context = context;
    this.#location = publicationsAt(registry, hub, sourceUrl);
    this.#empty = { hub, source_url: sourceUrl, versions: [] };
    this.#wanted = wanted;
    this.#owner = randomToken(context.clock);
  }

  /** The version as it is recorded, if it is. Throws if it may not be sent. */
  async look(): Promise<PublishedVersion | undefined> {
    return this.#vetted((await this.#read())?.value);
  }

  /** Waits for the lease, and gives undefined. Gives the version instead if it has been published. */
  async take(onWait?: () => void): Promise<PublishedVersion | undefined> {
    const { store, clock, signal } = this.#context;
    const deadlineMs = clock.nowMs() + MAX_WAIT_MS;
    while (clock.nowMs() < deadlineMs) {
      const stored = await this.#read();
      const record = stored?.value ?? this.#empty;
      // A write whose answer was lost conflicts with itself.
      if (record.lease?.owner === this.#owner) return undefined;
      const isFree = (record.lease?.until_ms ?? 0) <= clock.nowMs();
      if (isFree || this.#own(record)?.url !== undefined) {
        const known = this.#vetted(record);
        if (known?.url !== undefined) return known;
        this.#followsDoubt = known !== undefined;
        const taken = { ...this.#with(record, this.#wanted), lease: this.#lease() };
        if (await swapRecord(store, this.#location, PUBLICATIONS, stored, taken)) return undefined;
      } else onWait?.();
      await clock.sleep(POLL_MS, signal);
    }
    throw new PackagingError(
      'WaitTimedOut',
      `Another publisher has been sending this workflow for ${MAX_WAIT_MS / 60_000} minutes. Try again later.`,
    );
  }

  /** Renews the lease while `work` runs, and stops the work if the lease is lost. */
  async holding<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const stop = new AbortController();
    const signal = AbortSignal.any([stop.signal, ...(this.#context.signal ? [this.#context.signal] : [])]);
    const renewing = this.#renew(signal).catch((error: unknown) => stop.abort(error));
    try {
      return await work(signal);
    } finally {
      stop.abort();
      await renewing;
    }
  }

  async succeed(url: string): Promise<void> {
    const published = new Date(this.#context.clock.nowMs()).toISOString();
    await this.#update((record) => this.#released(this.#with(record, { ...this.#wanted, url, published })));
  }

  /** For when the hub has certainly made nothing of this attempt. */
  async giveUp(): Promise<void> {
    await this.#update((record) => {
      if (record.lease?.owner !== this.#owner) return record;
      const isKept = this.#followsDoubt || this.#own(record)?.url !== undefined;
      return this.#released(isKept ? record : this.#with(record, undefined));
    });
  }

  async #renew(signal: AbortSignal): Promise<never> {
    const { clock } = this.#context;
    for (let renewedMs = clock.nowMs(); ; ) {
      await clock.sleep(RENEW_MS, signal);
      if (clock.nowMs() - renewedMs < RENEW_MS / 2) continue;
      try {
        await this.#update((record) => {
          if (record.lease?.owner === this.#owner) return { ...record, lease: this.#lease() };
          throw new Error('Another publisher took over while this one was held up. Run the command again.');
        });
        renewedMs = clock.nowMs();
      } catch (error) {
        if (!isTransient(error) || clock.nowMs() - renewedMs > LEASE_MS / 2) throw error;
      }
    }
  }

  #vetted(record: Publications | undefined): PublishedVersion | undefined {
    const known = this.#own(record);
    if (!known) return undefined;
    const version = `Version ${excerpt(known.version)} of this workflow`;
    if (known.top_hash !== this.#wanted.top_hash || known.path !== this.#wanted.path) {
      throw refused(
        `${version} was sent from ${known.package}, and the hub would ignore another of that name. ` +
          'Give this revision its own with: baler crate set PACKAGE ./ version=NEW',
      );
    }
    if (known.url !== undefined || flagsOf(known) === flagsOf(this.#wanted)) return known;
    throw refused(`${version} may have reached the hub, sent with ${flagsOf(known)}. Repeat that command.`);
  }

  #own(record: Publications | undefined): PublishedVersion | undefined {
    return record?.versions.find(({ version }) => version === this.#wanted.version);
  }

  #with(record: Publications, own: PublishedVersion | undefined): Publications {
    const others = record.versions.filter(({ version }) => version !== this.#wanted.version);
    return { ...record, versions: own ? [...others, own] : others };
  }

  #released(record: Publications): Publications {
    return record.lease?.owner === this.#owner ? { ...record, lease: undefined } : record;
  }

  #lease(): Publications['lease'] {
    return { owner: this.#owner, until_ms: this.#context.clock.nowMs() + LEASE_MS };
  }

  #read(): Promise<Stored<Publications> | undefined> {
    return readRecord(this.#context.store, this.#location, PUBLICATIONS, this.#context.signal);
  }

  /** Takes no signal: what is known about the hub is written down even after Ctrl-C. */
  #update(change: (record: Publications) => Publications): Promise<Publications> {
    const { store, clock } = this.#context;
    return updateRecord({ store, clock }, this.#location, PUBLICATIONS, (record) =>
      change(record ?? this.#empty),
    );
  }
}

export function flagsOf({ minimal, include_run_data }: PublishedVersion): string {
  const flags = [...(minimal ? ['--minimal'] : []), ...(include_run_data ? ['--include-run-data'] : [])];
  return flags.join(' and ') || 'neither --minimal nor --include-run-data';
}
