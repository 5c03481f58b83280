import { depthProblem, folderAt, prefixUri } from '@baler/service';
import { bucketNameProblem, type Folder, PackagingError } from '@baler/store';

/** Checks which folders a backfill is asked to take. */
export function backfillScope(
  prefix: string,
  { depth, crate }: { readonly depth?: number | undefined; readonly crate?: boolean | undefined },
): { root: Folder; by: number | 'crate' } {
  const uri = prefixUri.safeParse(prefix);
  if (!uri.success) throw refusal(uri.error.issues.map(({ message }) => message).join(' '));
  const root = folderAt(uri.data);
  const misnamed = bucketNameProblem(root.bucket);
  if (misnamed !== undefined) throw refusal(misnamed);
  if (crate) return { root, by: 'crate' };
  if (depth === undefined) throw refusal('Say what a folder is: give --depth N, or --crate.');
  const problem = depthProblem(root, depth);
  if (problem !== undefined) throw refusal(problem);
  return { root, by: depth };
}

function refusal(message: string): PackagingError {
  return new PackagingError('InvalidRequest', message);
}
