import { randomUUID } from 'node:crypto';
import { type ClientRequest, request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { agentFor } from '@baler/aws/network';
import { type Hub, InDoubt, refused, type Upload } from '@baler/exchange';
import { messageOf, PackagingError, quote, readUpTo } from '@baler/store';
import * as z from 'zod';

export const DEFAULT_HUB_URL = 'https://workflowhub.eu';
export const TOKEN_VARIABLE = 'WORKFLOWHUB_TOKEN';
const MAX_SILENCE_MS = 5 * 60_000;
const MAX_ANSWER_BYTES = 4 * 1024 * 1024;
const MAX_DETAIL_CHARS = 1000;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

const TOKEN_REMEDY = `Set ${TOKEN_VARIABLE} to a token of this hub that may write.`;
const REMEDIES: ReadonlyMap<number, string> = new Map([
  [401, TOKEN_REMEDY],
  [403, TOKEN_REMEDY],
  [404, 'Check --url.'],
  [413, 'Send less, with --minimal.'],
  [422, 'Correct the crate, or check that you are in the team.'],
  [429, 'Try again later.'],
]);

const accepted = z.object({ data: z.object({ id: z.coerce.string().regex(/^\d{1,18}$/) }) });
const declined = z.object({
  errors: z.array(z.object({ title: z.string().nullish(), detail: z.string().nullish() })),
});

export interface HubSettings {
  readonly url: string;
  readonly token: string | undefined;
  readonly teams: readonly number[];
  readonly maxSilenceMs?: number;
}

type Account = HubSettings & { readonly token: string };

/** A SEEK server. The token goes to this URL alone: no redirect is followed. */
export function workflowHub(settings: HubSettings): Hub {
  const account = { ...settings, url: hubUrl(settings.url), token: hubToken(settings.token) };
  return { url: account.url, submit: (upload, signal) => submit(account, upload, signal) };
}

/** The address with no final "/". The text is never echoed, since it may hold a password. */
export function hubUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isSafe = url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname));
  if (url && isSafe && !url.username && !url.password && !url.search && !url.hash)
    return url.origin + url.pathname.replace(/\/+$/, '');
  throw new PackagingError(
    'InvalidRequest',
    "The hub's URL must start with https://, and have no password or query. Only a loopback address may use http://.",
  );
}

function hubToken(text: string | undefined): string {
  const token = text?.trim() ?? '';
  if (/^[\x21-\x7e]+$/.test(token)) return token;
  const fault = token === '' ? 'is not set' : 'holds a space or a character that no token has';
  throw new PackagingError(
    'InvalidRequest',
    `${TOKEN_VARIABLE} ${fault}. Set it to an API token of the hub.`,
  );
}

async function submit(hub: Account, upload: Upload, signal?: AbortSignal): Promise<string> {
  const { status, json } = await post(hub, upload, signal);
  const id = accepted.safeParse(json).data?.data.id;
  if (status < 300 && id !== undefined) return `${hub.url}/workflows/${id}`;
  const answered = `${hub.url} answered ${status}${detailsOf(json, hub.token)}`;
  if (status >= 400 && status < 500)
    throw refused(`${answered}. ${REMEDIES.get(status) ?? 'Nothing was published.'}`);
  if (status >= 300 && status < 400)
    throw refused(`${answered}, a redirect, which the token does not follow. Check --url and the token.`);
  throw inDoubt(`${answered}, and named no workflow`);
}

function detailsOf(json: unknown, token: string): string {
  const errors = declined.safeParse(json).data?.errors ?? [];
  const details = errors.flatMap(({ detail, title }) => detail ?? title ?? []).join('; ');
  return details && `: ${quote(details.replaceAll(token, '[token]').slice(0, MAX_DETAIL_CHARS))}`;
}

function inDoubt(what: string): InDoubt {
  return new InDoubt(
    `${what}. It may have been published. Run the same command again, which makes no duplicate.`,
  );
}

function open(hub: Account, boundary: string, signal: AbortSignal | undefined): ClientRequest {
  const url = `${hub.url}/workflows/submit`;
  const isTls = url.startsWith('https:');
  const request = (isTls ? httpsRequest : httpRequest)(url, {
    method: 'POST',
    // Plain HTTP is only for loopback, and would show the token to a proxy.
    agent: isTls && agentFor(new URL(url), {}, signal),
    signal,
    timeout: hub.maxSilenceMs ?? MAX_SILENCE_MS,
    headers: {
      accept: 'application/json',
      authorization: `Token ${hub.token}`,
      'content-type': `multipart/form-data; boundary=${boundary}`,
    },
  });
  return request.on('timeout', () => request.destroy(new Error('it went silent')));
}

async function post(
  hub: Account,
  upload: Upload,
  signal: AbortSignal | undefined,
): Promise<{ status: number; json: unknown }> {
  const boundary = `baler-${randomUUID()}`;
  const request = open(hub, boundary, signal);
  const progress: Progress = { isWhole: false };
  const answer = new Promise<IncomingMessage>((resolve, reject) => {
    request.on('response', resolve).on('error', reject);
    request.on('close', () => reject(new Error('the connection closed')));
    // A request that is abandoned before it has a socket emits no error.
    progress.onFailure = reject;
  });
  // A hub may refuse before it has read the body, so the answer counts and not the sending.
  const sending = pipeline(form(hub.teams, upload, boundary, progress), request).catch(() => undefined);
  try {
    const response = await answer;
    return { status: response.statusCode ?? 0, json: parsed(await readUpTo(response, MAX_ANSWER_BYTES)) };
  } catch (error) {
    if (progress.isWhole) throw inDoubt(`${hub.url} gave no answer (${messageOf(error)})`);
    signal?.throwIfAborted();
    throw (
      progress.failure ??
      new Error(`The upload to ${hub.url} failed (${messageOf(error)}). Nothing was published; try again.`)
    );
  } finally {
    request.destroy();
    await sending;
  }
}

interface Progress {
  isWhole: boolean;
  /** Why the package could not be read. */
  failure?: unknown;
  onFailure?: (error: unknown) => void;
}

async function* form(
  teams: readonly number[],
  { fileName, zip }: Upload,
  boundary: string,
  progress: Progress,
): AsyncGenerator<Uint8Array | string> {
  const part = `--${boundary}\r\nContent-Disposition: form-data; name=`;
  for (const team of teams) yield `${part}"workflow[project_ids][]"\r\n\r\n${team}\r\n`;
  yield `${part}"ro_crate"; filename="${fileName}"\r\nContent-Type: application/zip\r\n\r\n`;
  try {
    yield* zip;
  } catch (error) {
    progress.failure = error;
    progress.onFailure?.(error);
    throw error;
  }
  progress.isWhole = true;
  yield `\r\n--${boundary}--\r\n`;
}

function parsed(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    // A proxy's error page. The status says enough.
    return undefined;
  }
}
