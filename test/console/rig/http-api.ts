import type { RequestListener } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { LambdaProcess } from '../../deploy/harness/lambda-process.ts';

const MAX_HEAD_BYTES = 10_240;
const MAX_ANSWER_BYTES = 6 * 1024 ** 2;

/** Stands in for an HTTP API with payload format 2.0, as AWS documents it, and keeps its limits. */
export function httpApi(lambda: LambdaProcess): RequestListener {
  return async (request, response) => {
    const refuse = (status) => response.writeHead(status).end('{"message":"Refused by the gateway"}');
    if (request.url.length + request.rawHeaders.join('').length > MAX_HEAD_BYTES) return refuse(414);
    const [rawPath, rawQueryString = ''] = request.url.split(/\?(.*)/s);
    const { cookie, ...headers } = request.headers;
    const body = `${await buffer(request)}`;
    const answer = await lambda
      .invoke({
        version: '2.0',
        routeKey: '$default',
        rawPath,
        rawQueryString,
        headers,
        cookies: cookie?.split('; '),
        requestContext: { domainName: headers.host, http: { method: request.method, path: rawPath } },
        isBase64Encoded: false,
        ...(body && { body }),
      })
      .catch(() => undefined);
    if (!answer || Buffer.byteLength(JSON.stringify(answer)) > MAX_ANSWER_BYTES) return refuse(500);
    response
      .writeHead(answer.statusCode, { ...answer.headers, 'set-cookie': answer.cookies ?? [] })
      .end(Buffer.from(answer.body, answer.isBase64Encoded ? 'base64' : 'utf8'));
  };
}
