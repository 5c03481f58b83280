import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';

const TYPES: Readonly<Record<string, string>> = {
  'app.js': 'text/javascript; charset=utf-8',
  'app.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
  'inter-latin-wght-normal.woff2': 'font/woff2',
};

/** Beside the bundle, wherever the build has put that. */
const DIRECTORY = new URL('./console/', import.meta.url);

/** None of it holds data. */
export function assetRoutes(): Hono {
  const routes = new Hono();
  for (const [name, type] of Object.entries(TYPES)) {
    routes.get(`/assets/${name}`, async (c) =>
      c.body(new Uint8Array(await readFile(new URL(name, DIRECTORY))), 200, { 'Content-Type': type }),
    );
  }
  return routes;
}

/** At every page's address, the one document that loads the bundle. It says how its user is to be known. */
export function pageRoutes(access: 'token' | 'cookie'): Hono {
  const page = `<!doctype html>
<html lang="en" data-access="${access}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Baler</title>
<link rel="icon" href="/assets/icon.svg">
<link rel="stylesheet" href="/assets/app.css">
<script type="module" src="/assets/app.js"></script>
<div id="app"></div>
<noscript>The Baler console needs JavaScript.</noscript>
</html>
`;
  return new Hono().get('*', (c) => (/^\/(api|assets)\//.test(c.req.path) ? c.notFound() : c.html(page)));
}
