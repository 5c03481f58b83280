// The least that a search can cost: the listings, side by side, and nothing else.
// Takes a bucket and the prefixes, and prints the number of keys.
import { createAwsEngine } from '@baler/aws/s3';
import { listPages } from '@baler/store';

const [bucket = '', ...prefixes] = process.argv.slice(2);
const engine = createAwsEngine();
let keys = 0;
await Promise.all(
  prefixes.map(async (prefix) => {
    for await (const { objects } of listPages(engine, { bucket, prefix })) keys += objects.length;
  }),
);
console.log(keys);
