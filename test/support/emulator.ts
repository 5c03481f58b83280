import { type Emulator, startEmulator } from '../../packages/cli/src/local/emulator.ts';

/** An empty S3 and SQS on a free loopback port. It has no versioning. */
export function startTestEmulator(): Promise<Emulator> {
  return startEmulator();
}
