import { join } from 'node:path';
import { messageOf, quote } from '@baler/store';
import * as z from 'zod';
import { Bodies } from './bodies.ts';
import { Journal } from './journal.ts';
import { bucketRow, messageRow, partRow, queueRow, uploadRow, versionRow } from './rows.ts';
import { type Change, Table } from './table.ts';

/** Format 1 has no journal. `migrate-format-1.ts` reads it. */
const FORMAT = 2;
/** The journal is rewritten once it is this much more than twice the size that it had after the last time. */
const JOURNAL_SLACK_CHARS = 8 * 1024 ** 2;

const header = z.object({ format: z.int() });
const transaction = z.array(z.tuple([z.string(), z.string(), z.unknown().optional()]));

/**
 * All that the local S3 and SQS know, but for objects' bytes. The tables are in memory, and each change is first
 * a line in the journal, from which the next start rebuilds them.
 */
export class Database {
  readonly buckets = new Table('buckets', bucketRow);
  readonly versions = new Table('versions', versionRow, ({ content }) =>
    (content?.extents ?? []).map(({ file }) => file),
  );
  readonly uploads = new Table('uploads', uploadRow);
  readonly parts = new Table('parts', partRow, ({ file }) => [file]);
  readonly queues = new Table('queues', queueRow);
  readonly messages = new Table('messages', messageRow);
  /** Work that is owed, by name. */
  readonly chores = new Table('chores', z.literal(true));
  readonly bodies: Bodies;

  readonly #tables = [
    this.buckets,
    this.versions,
    this.uploads,
    this.parts,
    this.queues,
    this.messages,
    this.chores,
  ];
  readonly #path: string;
  readonly #journal: Journal;
  #journalChars = 0;
  #rewriteAtChars = JOURNAL_SLACK_CHARS;

  static async open(dataDir: string): Promise<Database> {
    const database = new Database(dataDir);
    await database.#replay().catch((error: unknown) => {
      database.close();
      throw error;
    });
    return database;
  }

  private constructor(dataDir: string) {
    this.#path = join(dataDir, 'baler-journal.jsonl');
    this.#journal = new Journal(this.#path);
    this.bodies = new Bodies(join(dataDir, 'baler-bodies'));
  }

  /** Makes all of the changes or, if it throws, none. Once it returns they survive the process. */
  commit(changes: readonly Change[]): void {
    if (changes.length === 0) return;
    this.#append(JSON.stringify(changes));
    const [before, after]: [(readonly string[])[], (readonly string[])[]] = [[], []];
    for (const [name, key, row] of changes) {
      const table = this.#table(name);
      before.push(table.filesAt(key));
      table.apply(key, row);
      after.push(table.filesAt(key));
    }
    // In this order, since a file can pass from one row to another.
    this.bodies.keep(after.flat());
    this.bodies.release(before.flat());
    if (this.#journalChars < this.#rewriteAtChars) return;
    try {
      this.#rewrite();
    } catch {
      // The disk has no room for a second journal, and the long one is still right.
      this.#rewriteAtChars = this.#journalChars + JOURNAL_SLACK_CHARS;
    }
  }

  /** For changes too many for one line. If it throws, close the database: only its memory has them. */
  commitInBulk(changes: Iterable<Change>): void {
    for (const [name, key, row] of changes) {
      this.#table(name).apply(key, row);
      this.bodies.keep(this.#table(name).filesAt(key));
    }
    this.#rewrite();
  }

  close(): void {
    this.#journal.close();
  }

  #table(name: string): Pick<Table<unknown>, 'apply' | 'filesAt'> {
    const table = this.#tables.find((candidate) => candidate.name === name);
    if (!table) throw new Error(`There is no table ${quote(name)}`);
    return table;
  }

  #append(line: string): void {
    this.#journal.append(line);
    this.#journalChars += line.length;
  }

  async #replay(): Promise<void> {
    let count = 0;
    let format = FORMAT;
    for await (const line of this.#journal.lines()) {
      count += 1;
      this.#journalChars += line.length;
      try {
        if (count === 1) format = header.parse(JSON.parse(line)).format;
        else
          for (const [name, key, row] of transaction.parse(JSON.parse(line)))
            this.#table(name).apply(key, row);
      } catch (cause) {
        const reason = cause instanceof z.ZodError ? 'it is not a change' : messageOf(cause);
        const remedy = 'Copy the directory, then delete that line and lose the one change that it holds';
        throw new Error(`Line ${count} of ${quote(this.#path)} is damaged: ${reason}. ${remedy}.`, { cause });
      }
      if (format !== FORMAT) throw new Error(`${quote(this.#path)} has format ${format}. Use a newer Baler.`);
    }
    if (count === 0 && !this.bodies.isEmpty()) {
      throw new Error(
        `${quote(this.#path)} is missing or empty, and nothing else knows which objects this directory holds. Put it back, or choose another --data.`,
      );
    }
    // About what a rewrite would leave, so that a start does not begin with one.
    const rows = this.#tables.reduce((sum, { size }) => sum + size, 0);
    this.#rewriteAtChars += 2 * this.#journalChars * Math.min(1, rows / (count || 1));
    if (count === 0) this.#append(JSON.stringify({ format }));
    for (const table of this.#tables)
      for (const [key] of table.under('')) this.bodies.keep(table.filesAt(key));
    this.bodies.deleteUnused();
  }

  #rewrite(): void {
    const tables = this.#tables;
    let chars = 0;
    function* lines(): Generator<string> {
      yield JSON.stringify({ format: FORMAT });
      for (const table of tables) {
        for (const [key, row] of table.under('')) {
          const line = JSON.stringify([[table.name, key, row]]);
          chars += line.length;
          yield line;
        }
      }
    }
    this.#journal.rewrite(lines());
    this.#journalChars = chars;
    this.#rewriteAtChars = 2 * chars + JOURNAL_SLACK_CHARS;
  }
}
