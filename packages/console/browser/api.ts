import type { Problem } from '@baler/console/api-types';
import { forgetToken, token } from './token.ts';

/** Sent on the window whenever the server answers. Its `detail` is whether it knew who was asking. */
export const ANSWERED = 'baler-answered';

/** Whether a cookie says who is asking, and not a token. */
export const IS_HOSTED = document.documentElement.dataset.access === 'cookie';

class ApiError extends Error implements Problem {
  readonly code: string;

  constructor({ code, message }: Problem) {
    super(message);
    this.code = code;
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof ApiError) return { code: error.code, message: error.message };
  const remedy = IS_HOSTED ? 'Check your connection, and try again.' : 'Check that Baler is still running.';
  return { code: 'Disconnected', message: `The console does not answer. ${remedy}` };
}

/** With a body it is a POST. */
async function request(path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(`/api${path}`, {
    headers: {
      ...(!IS_HOSTED && { Authorization: `Bearer ${token() ?? ''}` }),
      'Content-Type': 'application/json',
    },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
    signal,
  });
  if (response.status === 401) forgetToken();
  dispatchEvent(new CustomEvent(ANSWERED, { detail: response.status !== 401 }));
  if (response.ok) return response;
  // A gateway that is busy answers in words of its own.
  const { error }: { error?: Problem } = await response.json();
  throw new ApiError(
    error ?? {
      code: 'Busy',
      message: `The console is busy (HTTP ${response.status}). Try again in a moment.`,
    },
  );
}

export async function call<Answer>(path: string, body?: object, signal?: AbortSignal): Promise<Answer> {
  return (await request(path, body, signal)).json();
}

/** An answer of one JSON value a line, as it arrives. */
export async function* callForLines<Line>(
  path: string,
  body: object,
  signal: AbortSignal,
): AsyncGenerator<Line> {
  const reader = (await request(path, body, signal)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const lines = (rest + read.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line);
  }
}
