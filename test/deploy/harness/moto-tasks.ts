import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { Deployment } from './deployment.ts';
import { allows } from './iam.ts';
import { type Json, resourceOf, statementsOf } from './template.ts';

const FUNCTIONS = ['Coordinator', 'Hasher'];

export interface Invocation {
  /** `list`, `hash`, `finish` or `close`. */
  readonly step: string;
  readonly event: Json;
}

/** Stands between the interpreter and a bundle. `throttle` answers as Lambda does when an account is at its limit. */
export type Around = (invocation: Invocation, invoke: () => Promise<Json>) => Promise<Json | 'throttle'>;

/**
 * moto's interpreter sends its own calls to the port in MOTO_PORT. This server takes them there, with the
 * state machine's role: invocations go to the real bundles, and reads of S3 go on through the IAM check.
 */
export async function startTaskServer(deployment: () => Deployment, around: Around) {
  async function invoke(resource: string, request: IncomingMessage, response: ServerResponse) {
    const { template, resolve, calls, lambda } = deployment();
    const caller = resourceOf(template, 'AWS::IAM::Role', 'FanOutMachine').id;
    const access = { action: 'lambda:InvokeFunction', resource };
    calls.push({ ...access, caller, allowed: allows(resolve(statementsOf(template, caller)), access) });
    const arnOf = (part: string) =>
      resolve({ 'Fn::GetAtt': [resourceOf(template, 'AWS::Lambda::Function', part).id, 'Arn'] });
    const target = await lambda(FUNCTIONS.find((part) => arnOf(part) === resource) ?? resource);
    const event: Json = await json(request);
    try {
      const answer = await around({ step: event.step ?? 'hash', event }, () => target.invoke(event));
      if (answer !== 'throttle') response.end(JSON.stringify(answer ?? null));
      else
        response
          .writeHead(429, { 'x-amzn-errortype': 'TooManyRequestsException' })
          .end('{"message":"Rate Exceeded."}');
    } catch (error) {
      const { name: errorType, message: errorMessage } = error as Error;
      response
        .writeHead(200, { 'x-amz-function-error': 'Unhandled' })
        .end(JSON.stringify({ errorType, errorMessage }));
    }
  }

  async function readS3({ url, method }: IncomingMessage, response: ServerResponse) {
    const env = deployment().envOf('Role', 'FanOutMachine');
    const authorization = `AWS4-HMAC-SHA256 Credential=${env.AWS_ACCESS_KEY_ID}/20260101/${env.AWS_REGION}/s3/aws4_request`;
    const answer = await fetch(env.AWS_ENDPOINT_URL + url, { method, headers: { authorization } });
    response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
  }

  const server = createServer((request, response) => {
    response.setHeader('x-amzn-requestid', 'request');
    const name = /^\/2015-03-31\/functions\/(.+)\/invocations/.exec(request.url ?? '')?.[1];
    const serving = name ? invoke(decodeURIComponent(name), request, response) : readS3(request, response);
    serving.catch((error) => response.writeHead(500).end(JSON.stringify({ message: `${error}` })));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
