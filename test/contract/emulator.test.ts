import { startTestEmulator } from '../support/emulator.ts';
import { describeContract } from './contract.ts';
import { s3Backend } from './s3-backend.ts';

async function start() {
  const emulator = await startTestEmulator();
  return s3Backend({ endpoint: emulator.endpoint }, () => emulator.stop());
}

describeContract("the local stack's S3", start, []);
