import { type JsonValue, manifestJson } from '@baler/manifest';
import { MAX_METADATA_DEPTH, parseRequestJson, previewPackage } from '@baler/pack';
import { requestOnStack, sendRequest } from '@baler/service';
import { parseJsonInput } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { FolderForm, FolderPreview, Sent } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';
import { sendMessageCommand } from '../shell-lines.ts';

const field = z.string().trim().default('');

const folderForm: z.ZodType<FolderForm> = z.object({
  folder: z
    .string()
    .trim()
    .regex(/^s3:\/\/./i, 'write it as s3://bucket/folder/'),
  name: field,
  registry: field,
  message: field,
  metadata: field,
  include: field,
  exclude: field,
  workflow: field,
});

export function folderRoutes({ stack, shell, tasks }: ConsoleContext): Hono {
  return new Hono()
    .post('/preview', async (c) => {
      const body = requestBody(await bodyOf(c, folderForm));
      const request = await requestOnStack(stack, parseRequestJson(body));
      const result = await tasks.run(() => previewPackage(request, stack.engine, c.req.raw.signal));
      const queue = { url: stack.queue.url, region: stack.queue.region ?? stack.clients?.region };
      return c.json({ result, send_command: sendMessageCommand(shell, queue, body) } satisfies FolderPreview);
    })
    .post('/send', async (c) => {
      const { jobId, warnings } = await sendRequest(stack, requestBody(await bodyOf(c, folderForm)));
      return c.json({ job_id: jobId, warnings } satisfies Sent);
    });
}

function requestBody(form: FolderForm): string {
  const globs = (text: string): JsonValue =>
    text === '' ? '' : text.split('\n').flatMap((line) => line.trim() || []);
  const input = { subject: 'The metadata', code: 'InvalidMetadata', maxDepth: MAX_METADATA_DEPTH } as const;
  const fields: [string, JsonValue][] = [
    // In a message, "s3://b/runs/r1" means "runs/". Nobody who types it into a form means that.
    ['source_prefix', form.folder.replace(/\/?$/, '/')],
    ['keep_edits', true],
    ['package_name', form.name],
    ['registry', form.registry],
    ['commit_message', form.message],
    ['workflow', form.workflow],
    ['include', globs(form.include)],
    ['exclude', globs(form.exclude)],
    ['metadata', form.metadata && parseJsonInput(form.metadata, input)],
  ];
  return manifestJson(new Map(fields.filter(([, value]) => value !== '')));
}
