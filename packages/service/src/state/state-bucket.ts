import {
  type Clock,
  displayObject,
  type ListedObject,
  type ListPage,
  type ListQuery,
  listKeys,
  type ObjectContent,
  type ObjectInfo,
  type ObjectLocation,
  type ObjectStore,
  type RecordFormat,
  readRecord,
  type StoreContext,
  type Stored,
  swapRecord,
  updateRecord,
} from '@baler/store';

/**
 * The bucket in which a stack keeps its own records. No request may name it, so the engine's store cannot reach
 * it, and this can reach no other.
 */
export class StateBucket {
  readonly name: string;
  readonly clock: Clock;
  readonly #store: ObjectStore;

  constructor(name: string, { store, clock }: StoreContext) {
    this.name = name;
    this.clock = clock;
    this.#store = store;
  }

  at(key: string): ObjectLocation {
    return { bucket: this.name, key };
  }

  /** By S3's clock. */
  serverTimeMs(): Promise<number> {
    return this.#store.nowMs(this.name);
  }

  read<Value>(
    key: string,
    format: RecordFormat<Value>,
    signal?: AbortSignal,
  ): Promise<Stored<Value> | undefined> {
    return readRecord(this.#store, this.at(key), format, signal);
  }

  swap<Value extends object>(
    key: string,
    format: RecordFormat<Value>,
    previous: Stored<Value> | undefined,
    value: Value,
  ): Promise<Stored<Value> | undefined> {
    return swapRecord(this.#store, this.at(key), format, previous, value);
  }

  update<Value extends object>(
    key: string,
    format: RecordFormat<Value>,
    change: (stored: Value | undefined) => Value,
  ): Promise<Value> {
    return updateRecord({ store: this.#store, clock: this.clock }, this.at(key), format, change);
  }

  /** With no body it writes a marker: an empty object whose key says all that there is to say. */
  async write(key: string, body: Uint8Array | AsyncIterable<Uint8Array> = new Uint8Array()): Promise<void> {
    const outcome = await this.#store.write(this.at(key), body);
    if (outcome.kind === 'conflict')
      throw new Error(`The write of ${displayObject(this.at(key))} conflicted.`);
  }

  open(key: string, signal?: AbortSignal): Promise<ObjectContent | undefined> {
    return this.#store.read(this.at(key), { signal });
  }

  head(key: string): Promise<ObjectInfo | undefined> {
    return this.#store.head(this.at(key));
  }

  page(query: Omit<ListQuery, 'bucket'>): Promise<ListPage> {
    return this.#store.list({ ...query, bucket: this.name });
  }

  list(prefix: string, signal?: AbortSignal): AsyncIterable<ListedObject> {
    return listKeys({ store: this.#store, signal }, { bucket: this.name, prefix });
  }

  delete(keys: readonly string[]): Promise<void> {
    return this.#store.delete(this.name, keys);
  }
}
