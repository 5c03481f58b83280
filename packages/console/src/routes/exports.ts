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

const exportBody = z.object({
  uri: z.string(),
  format: z.custom<ExportFormat>(
    (name) => typeof name === 'string' && isExportFormat(name),
    'is not a format',
  ),
});

export function exportRoutes(context: ConsoleContext): Hono {
  return new Hono().post('/package/export', async (c) => {
    const { uri, format } = await bodyOf(c, exportBody);
    // Started here and left unread, since a page can show a refusal and a download cannot.
    const pinned = await withExport(context, c, { uri, format }, async (_, revision) => revision);
    const path = context.tickets.issue(async (download) => {
      await withExport(context, download, { uri: pinned, format }, (file) =>
        send(context, file, download.env.outgoing),
      );
      return RESPONSE_ALREADY_SENT;
    });
    return c.json({ path } satisfies Download);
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

/** A fault destroys the connection, so that the browser marks the download failed and keeps no part of it. */
async function send({ stack }: ConsoleContext, file: PackageExport, response: ServerResponse): Promise<void> {
  response.writeHead(200, {
    'Content-Type': file.mediaType,
    'Content-Disposition': `attachment; filename="${file.fileName}"`,
  });
  response.flushHeaders();
  await pipeline(file.body, response).catch((error: unknown) =>
    stack.log('warn', 'a download did not finish', { file: file.fileName, cause: messageOf(error) }),
  );
}
