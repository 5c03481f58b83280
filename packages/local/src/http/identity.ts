export const ACCOUNT = '000000000000';
export const REGION = 'us-east-1';
/** Holds the stack's own records, which are rewritten too often to keep their versions. */
export const STATE_BUCKET = 'baler-state';
