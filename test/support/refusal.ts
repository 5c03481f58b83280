import { PackagingError } from '@baler/store';

/** The PackagingError that an action ends in. Success, or any other error, fails the test. */
export async function refusalOf(action: () => unknown): Promise<PackagingError> {
  try {
    await action();
  } catch (error) {
    if (error instanceof PackagingError) return error;
    throw error;
  }
  throw new Error('Expected a PackagingError, but the action succeeded.');
}
