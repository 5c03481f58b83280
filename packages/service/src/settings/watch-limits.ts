export const MAX_DEPTH = 32;
export const DEFAULT_QUIET_SECONDS = 300;
export const MAX_WAIT_SECONDS = 7 * 86_400;
export const MAX_NEW_FILES = 1_000_000_000;
