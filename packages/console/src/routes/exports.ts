import { EventEmitter, once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { type ExportFormat, isExportFormat, type PackageExport, startExport } from '@baler/exchange';
import { revisionUri, withPackage } from '@baler/registry';
import { messageOf } from '@baler/store';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import type { Download } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';
import { describeFailure } from '../refusal.ts';
import type { Tickets } from '../tickets.ts';

const exportBody = z.object({
  uri: z.string(),
  format: z.custom<ExportFormat>(
    (name) => typeof name === 'string' && isExportFormat(name),
    'is not a format',
  ),
});

export function exportRoutes(context: ConsoleContext, tickets: Tickets): Hono {
  return new Hono().post('/package/export', async (c) => {
    const { uri, format } = await bodyOf(c, exportBody);
    // Started here and left unread, since a page can show a refusal and a download cannot.
    const pinned = await withExport(context, c, { uri, format }, async (_, revision) => revision);
    const ended = new EventEmitter();
    const outcome = once(ended, 'ended');
    const path = tickets.issue(async (download) => {
      const { outgoing } = download.env;
      download.set('signal', download.req.raw.signal);
      try {
        await withExport(context, download, { uri: pinned, format }, (file) => send(file, outgoing));
        ended.emit('ended', null);
      } catch (cause) {
        // So the browser marks the download failed, and keeps no part of it.
        outgoing.destroy();
        ended.emit('ended', describeFailure(cause).error);
        context.stack.log('warn', 'a download did not finish', { uri: pinned, cause: messageOf(cause) });
      }
      return RESPONSE_ALREADY_SENT;
    });
    const outcome_path = tickets.issue(async (asking) => asking.json((await outcome)[0]));
    return c.json({ path, outcome_path } satisfies Download);
  });
}

function withExport<Result>(
  context: ConsoleContext,
  c: Context,
  { uri, format }: z.infer<typeof exportBody>,
  use: (file: PackageExport, revision: string) => Promise<Result>,
): Promise<Result> {
  const engine = readerFor(context, c);
  return context.tasks.run(() =>
    withPackage(engine, uri, async (pkg) => use(await startExport(engine, pkg, format), revisionUri(pkg))),
  );
}

async function send(file: PackageExport, response: ServerResponse): Promise<void> {
  response.writeHead(200, {
    'Content-Type': file.mediaType,
    'Content-Disposition': `attachment; filename="${file.fileName}"`,
  });
  response.flushHeaders();
  await pipeline(file.body, response);
}
