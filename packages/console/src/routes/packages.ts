import { isPointerName } from '@baler/manifest';
import {
  messageIn,
  packageRef,
  pointedHash,
  readHead,
  readHeader,
  resolveOwnRevision,
  revisionsPage,
  revisionUri,
} from '@baler/registry';
import type { Engine } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { PackageDetail, Standing } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { shownMetadata } from '../indented-json.ts';
import { packageQuery, queryOf } from '../inputs.ts';
import { positionInHistory } from '../position-in-history.ts';
import { installCommand, packageCommands } from '../shell-lines.ts';

const REVISIONS_PER_PAGE = 20;

const historyQuery = packageQuery.extend({ cursor: z.string().optional() });

/** None reads more than a manifest's first line, so a package of any size opens at once. */
export function packageRoutes(context: ConsoleContext): Hono {
  return new Hono()
    .get('/package', async (c) =>
      c.json(await describePackage(context, readerFor(context, c), queryOf(c, packageQuery).uri)),
    )
    .get('/package/standing', async (c) => {
      const { registry, name, topHash } = packageRef(queryOf(c, packageQuery).uri);
      const pkg = { ...readerFor(context, c), registry, name };
      const [latest, head] = await Promise.all([pointedHash(pkg, pkg, 'latest'), readHead(pkg)]);
      const tags = (head?.value.tags ?? [])
        .filter(({ top_hash }) => top_hash === topHash)
        .map(({ tag }) => tag);
      return c.json({ latest: latest ?? null, tags } satisfies Standing);
    })
    .get('/package/revisions', async (c) => {
      const { uri, cursor } = queryOf(c, historyQuery);
      const page = { cursor, limit: REVISIONS_PER_PAGE };
      return c.json(await revisionsPage(readerFor(context, c), packageRef(uri), page));
    });
}

async function describePackage(
  { shell }: ConsoleContext,
  engine: Engine,
  uri: string,
): Promise<PackageDetail> {
  const { tag } = packageRef(uri);
  const revision = await resolveOwnRevision(engine, uri);
  const [header, latest, place] = await Promise.all([
    readHeader(engine, revision),
    pointedHash(engine, revision, 'latest'),
    positionInHistory(engine, revision, tag !== 'latest' && isPointerName(tag ?? '') ? tag : undefined),
  ]);
  return {
    ...place,
    name: revision.name,
    top_hash: revision.topHash,
    uri: revisionUri(revision),
    is_latest: latest === revision.topHash,
    message: messageIn(header) ?? null,
    metadata: shownMetadata(header.get('user_meta')),
    commands: packageCommands(shell, revision),
    install_command: installCommand(shell, revision),
  };
}
