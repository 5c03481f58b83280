import { afterAll, vi } from 'vitest';
import { startTestEmulator } from '../support/emulator.ts';
import { s3ClientFor } from '../support/s3-client.ts';

/** An emulator for one test file, which the library in this process uses too. */
export async function startLibraryEmulator() {
  const emulator = await startTestEmulator();
  const { endpoint } = emulator;
  const env = { AWS_ENDPOINT_URL: endpoint, AWS_ENDPOINT_URL_S3: endpoint };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  afterAll(() => emulator.stop());
  return { endpoint, env, client: s3ClientFor(endpoint, { accessKeyId: 'test', secretAccessKey: 'test' }) };
}
