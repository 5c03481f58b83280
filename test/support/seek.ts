import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { unzipSync } from 'fflate';
import { onTestFinished } from 'vitest';

export const TOKEN = 'write-token-0123456789';
export const READ_TOKEN = 'read-token-0123456789';
export const TEAM = 12;

type Files = Record<string, string>;
type Answer = [status: number, body: object];
/** Stands between the client and the hub. `handle` does the hub's work, and `reply` sends its answer. */
export type Meddler = (call: {
  handle(): Promise<Answer>;
  reply(answer: Answer): void;
  request: IncomingMessage;
  response: ServerResponse;
}) => unknown;

const problem = (status: number, detail: string): Answer => [status, { errors: [{ detail }] }];
const reference = (value) => [value].flat().map((item) => item?.['@id'] ?? item)[0];

/** SEEK keeps only the repository of an address on GitHub, and yet searches by the address as it was sent. */
function asStored(source: string) {
  const { hostname, pathname } = new URL(source);
  if (!hostname.endsWith('github.com')) return source;
  return `https://github.com${pathname
    .split('/')
    .slice(0, 3)
    .join('/')
    .replace(/\.git$/, '')}`;
}

function unpack(bytes: Uint8Array) {
  try {
    const members = Object.entries(unzipSync(bytes));
    const files: Files = Object.fromEntries(members.map(([name, it]) => [name, Buffer.from(it).toString()]));
    const graph = JSON.parse(files['ro-crate-metadata.json'])['@graph'];
    const find = (link) => graph.find((entity) => entity['@id'] === reference(link));
    const root = find(find('ro-crate-metadata.json').about);
    return { files, root, main: find(root.mainEntity) };
  } catch {
    return undefined;
  }
}

/** `POST /workflows/submit` as SEEK documents it, on 127.0.0.1. Two requests at once can make two workflows. */
export async function startSeek() {
  const workflows: { id: number; source: string; versions: Map<string, Files> }[] = [];
  const hub = { url: '', workflows, meddle: undefined as Meddler | undefined, beforeSaving: async () => {} };

  async function handle(request: IncomingMessage): Promise<Answer> {
    const body = await buffer(request);
    const { authorization, accept, 'content-type': type } = request.headers;
    if (request.method !== 'POST' || request.url !== '/workflows/submit') return problem(404, 'Not found');
    if (accept !== 'application/json') return problem(406, 'Not acceptable');
    if (authorization === `Token ${READ_TOKEN}`) return problem(403, 'The token is read-only');
    if (authorization !== `Token ${TOKEN}`) return problem(401, `Not known: ${authorization}`);
    const form = await new Response(body, { headers: { 'content-type': type } }).formData();
    if (form.getAll('workflow[project_ids][]').join() !== String(TEAM))
      return problem(422, 'Not in the team');
    const crate = unpack(new Uint8Array(await (form.get('ro_crate') as Blob).arrayBuffer()));
    if (!crate) return problem(422, 'The crate could not be extracted');
    const { files, root, main } = crate;
    if (!main || !(decodeURIComponent(main['@id'].replaceAll('+', ' ')) in files))
      return problem(422, 'The crate did not specify a main workflow');
    if (!root.name) return problem(422, 'The title is blank');
    const source = /^https?:/.test(root['@id']) ? root['@id'] : (root.isBasedOn ?? root.url ?? main.url);
    if (source && typeof source !== 'string') return problem(500, 'The source URL is not a string');
    if (!source) return problem(422, 'The source URL could not be determined');
    if (!root.version) return problem(422, 'The version could not be determined');
    const matches = workflows.filter((workflow) => workflow.source === source);
    if (matches.length > 1) return problem(422, 'Several workflows have this source');
    await hub.beforeSaving();
    const workflow = matches[0] ?? {
      id: workflows.length + 1,
      source: asStored(source),
      versions: new Map(),
    };
    if (matches.length === 0) workflows.push(workflow);
    if (!workflow.versions.has(root.version)) workflow.versions.set(root.version, files);
    return [200, { data: { id: String(workflow.id), type: 'workflows' } }];
  }

  const server = createServer(async (request, response) => {
    const reply = ([status, body]: Answer) =>
      void response
        .writeHead(status, { 'content-type': 'application/vnd.api+json' })
        .end(JSON.stringify(body));
    try {
      if (hub.meddle) await hub.meddle({ handle: () => handle(request), reply, request, response });
      else reply(await handle(request));
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  hub.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return hub;
}
