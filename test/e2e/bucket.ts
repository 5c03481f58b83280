import { createS3Store } from '../../packages/aws/src/s3/s3-store.ts';

/** A test's view of one bucket on an emulator. */
export function bucketAt(endpoint: string, bucket: string) {
  const store = createS3Store({ endpoint });

  async function text(key: string): Promise<string | undefined> {
    const content = await store.read({ bucket, key });
    if (!content) return undefined;
    const chunks = [];
    for await (const chunk of content.body) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  }

  async function keys(prefix: string): Promise<string[]> {
    const { objects } = await store.list({ bucket, prefix });
    return objects.map(({ key }) => key.slice(prefix.length));
  }

  return {
    text,
    keys,
    async put(folder: string, files: Record<string, string>): Promise<void> {
      for (const [key, body] of Object.entries(files)) {
        await store.write({ bucket, key: folder + key }, Buffer.from(body));
      }
    },
    latest: (name: string) => text(`.quilt/named_packages/${name}/latest`),
    revisions: async (name: string) =>
      (await keys(`.quilt/named_packages/${name}/`)).filter((pointer) => pointer !== 'latest'),
    /** The header line as it is stored, and the entries parsed. */
    async manifest(topHash: string) {
      const [header, ...lines] = ((await text(`.quilt/packages/${topHash}`)) ?? '').trimEnd().split('\n');
      return { header, entries: lines.map((line) => JSON.parse(line)) };
    },
  };
}
