import type { Packing } from '../packing/packing.ts';
import type { MemberList } from './members.ts';
import { runOutputs } from './run-outputs.ts';

/** Undefined for a job that packages its whole folder. */
export async function loadMembers(packing: Packing): Promise<MemberList | undefined> {
  const { runOutputs: summary, contents } = packing.request;
  if (summary) return runOutputs(packing, summary);
  return contents === 'listed' ? (await import('./crate-members.ts')).membersOfCrate(packing) : undefined;
}
