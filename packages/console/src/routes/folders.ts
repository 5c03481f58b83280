import { parseRequestJson, parseSourcePrefix, previewPackage } from '@baler/pack';
import { holderOfLatest, requestOnStack, sendRequest } from '@baler/service';
import { Hono } from 'hono';
import type { FolderForm, FolderPreview, Sent } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { folderForm, requestOfForm } from '../folder-form.ts';
import { bodyOf } from '../inputs.ts';
import { sendMessageCommand } from '../shell-lines.ts';

const MAX_FILES_PREVIEWED = 200;

export function folderRoutes(context: ConsoleContext): Hono {
  return new Hono()
    .post('/preview', async (c) => c.json(await preview(context, await bodyOf(c, folderForm), c.var.signal)))
    .post('/send', async (c) => {
      const { jobId, warnings } = await sendRequest(
        context.stack,
        requestOfForm(await bodyOf(c, folderForm)),
      );
      return c.json({ job_id: jobId, warnings } satisfies Sent);
    });
}

async function preview(
  { stack, shell, tasks }: ConsoleContext,
  form: FolderForm,
  signal: AbortSignal,
): Promise<FolderPreview> {
  const body = requestOfForm(form);
  const request = await requestOnStack(stack, parseRequestJson(body));
  const files: FolderPreview['files'][number][] = [];
  const result = await tasks.run(() =>
    previewPackage(request, stack.engine, signal, ({ logicalKey, size }) => {
      if (files.length < MAX_FILES_PREVIEWED) files.push({ logical_key: logicalKey, size });
    }),
  );
  const queue = { url: stack.queue.url, region: stack.queue.region ?? stack.clients?.region };
  const previewed = { result, files, send_command: sendMessageCommand(shell, queue, body) };
  if (result.status === 'failed') return previewed;
  const { registry, name, source_prefix } = result;
  const { folder } = parseSourcePrefix(source_prefix, 'folder').decoded;
  const holder = await holderOfLatest({ ...stack.engine, signal, registry, name }, folder);
  return {
    ...previewed,
    is_new_package: holder.kind === 'nobody',
    name_holder: holder.kind === 'another' ? holder.what : undefined,
  };
}
