import {
  type Emulator,
  type EmulatorOptions,
  startEmulator,
} from '../../packages/local/src/server/emulator.ts';

/** An empty S3 and SQS on a free loopback port. As on AWS, its buckets are versioned only when asked. */
export function startTestEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  return startEmulator({ versioning: false, ...options });
}
