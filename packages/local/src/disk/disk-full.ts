/** The last is a file that outgrows what the disk or the process's limit allows. */
const DISK_FULL = ['ENOSPC', 'EDQUOT', 'EFBIG'];

export function isDiskFull(error: unknown): boolean {
  return error instanceof Error && 'code' in error && DISK_FULL.includes(String(error.code));
}
