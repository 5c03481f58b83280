import { messageOf } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import { listChanges, recordChange } from '../change-log.ts';
import type { ConsoleContext } from '../console-context.ts';

const MAX_SENT_CHARS = 2000;
/** It has a body, and changes nothing. */
const PREVIEW = '/preview';

const namesJob = z.object({ job_id: z.string() });

/** Records who made each change by the routes that come after these, since to AWS they are all the Lambda's. */
export function changeRoutes({ stack }: ConsoleContext): Hono {
  return new Hono()
    .get('/changes', async (c) => c.json(await listChanges(stack.state, c.req.query('cursor'))))
    .post('*', async (c, next) => {
      const route = c.req.path.replace(/^\/api/, '');
      if (route === PREVIEW) return next();
      const { name: by = '', subject = '' } = c.var.user;
      // Logged first, so that a crash cannot leave a change without a name. A body can hold metadata, which no log does.
      stack.log('info', 'a change was asked for', { by, subject, route });
      await next();
      if (!c.res.ok) return;
      const time = new Date(stack.clock.nowMs()).toISOString();
      const sent = (await c.req.text()).slice(0, MAX_SENT_CHARS).toWellFormed();
      const job = namesJob.safeParse(await c.res.clone().json()).data;
      await recordChange(stack.state, { time, by, subject, route, sent, ...job }).catch((error: unknown) =>
        stack.log('error', 'a change was made and not recorded', {
          by,
          subject,
          route,
          cause: messageOf(error),
        }),
      );
    });
}
