import { asFinal } from '../failure.ts';

export function explainFailure(error: unknown): unknown {
  return asFinal(error) ?? error;
}
