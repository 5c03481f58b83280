import { hash } from 'node:crypto';
import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { EncryptJWT, errors, jwtDecrypt } from 'jose';
import type * as z from 'zod';

/** The prefix keeps a neighbouring host from setting it. Lax lets it come back from the issuer, and with no other site's write. */
const ATTRIBUTES = { prefix: 'host', httpOnly: true, sameSite: 'Lax' } as const;

/** State that the browser keeps for a Lambda, and can neither read nor alter. */
export class SealedCookie<Value extends object> {
  readonly #name: string;
  readonly #seconds: number;
  readonly #schema: z.ZodType<Value>;
  readonly #key: Uint8Array;

  constructor(name: string, seconds: number, schema: z.ZodType<Value>, secret: string) {
    this.#name = name;
    this.#seconds = seconds;
    this.#schema = schema;
    // With a key of its own, no cookie can pass for another.
    this.#key = hash('sha256', `${name} ${secret}`, 'buffer');
  }

  async set(c: Context, value: Value): Promise<void> {
    const sealed = await new EncryptJWT({ value })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setExpirationTime(`${this.#seconds}s`)
      .encrypt(this.#key);
    setCookie(c, this.#name, sealed, { ...ATTRIBUTES, maxAge: this.#seconds });
  }

  /** Undefined if it is missing, altered or too old. */
  async get(c: Context): Promise<Value | undefined> {
    try {
      const sealed = getCookie(c, this.#name, ATTRIBUTES.prefix) ?? '';
      const { payload } = await jwtDecrypt(sealed, this.#key, { keyManagementAlgorithms: ['dir'] });
      return this.#schema.safeParse(payload.value).data;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }

  clear(c: Context): void {
    deleteCookie(c, this.#name, ATTRIBUTES);
  }
}
