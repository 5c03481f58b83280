// Invokes a Lambda's bundle once. Takes the bundle's path and the event, and prints the answer last.
import { pathToFileURL } from 'node:url';

const TIMEOUT_MS = 15 * 60_000;

const [bundle = '', event = ''] = process.argv.slice(2);
const { handler } = await import(pathToFileURL(bundle).href);
const endMs = Date.now() + TIMEOUT_MS;
const answer: unknown = await handler(JSON.parse(event), {
  getRemainingTimeInMillis: () => endMs - Date.now(),
});
console.log(JSON.stringify(answer ?? null));
