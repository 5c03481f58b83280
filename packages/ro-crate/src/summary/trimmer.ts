import { clip } from '../limits.ts';
import { MAX_SEARCHED_CHARS, redactSecrets } from './redact.ts';

export interface Allowance {
  readonly chars: number;
  readonly items: number;
}

/** Every text and list of a summary passes through here, so none escapes redaction or the limits. */
export class Trimmer {
  readonly #allowance: Allowance;
  truncated: true | undefined;

  constructor(allowance: Allowance) {
    this.#allowance = allowance;
  }

  text(text: string): string {
    const redacted = redactSecrets(text);
    if (redacted.length > this.#allowance.chars || text.length > MAX_SEARCHED_CHARS) this.truncated = true;
    return clip(redacted, this.#allowance.chars);
  }

  fields<Key extends string>(fields: Record<Key, string | undefined>): Partial<Record<Key, string>> {
    const given = Object.entries<string | undefined>(fields).flatMap(([key, text]) =>
      text ? [[key, this.text(text)]] : [],
    );
    return Object.fromEntries(given);
  }

  list<Item>(items: readonly Item[], maxItems = Number.POSITIVE_INFINITY): Item[] {
    const kept = items.slice(0, Math.min(maxItems, this.#allowance.items));
    if (kept.length < items.length) this.truncated = true;
    return kept;
  }
}
