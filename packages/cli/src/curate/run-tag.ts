import { withDataStore } from '@baler/aws/s3';
import { addTag, listTags, namedPackage, removeTag, type TagOptions } from '@baler/registry';
import type { Invocation, Verdict } from '../command.ts';
import { checkProgress, inspecting } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';

export type TagFlags = RegistryFlags & Pick<TagOptions, 'hold' | 'force'>;

export function runTagAdd(
  pkg: string,
  tag: string,
  { registry, hold, force }: TagFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  const onProgress: TagOptions['onProgress'] = (progress) =>
    output.progress(checkProgress('Holding', progress));
  return inspecting(invocation, async (engine) => {
    const report = await addTag(withDataStore(engine), namedPackage(pkg, registry), tag, {
      hold,
      force,
      onProgress,
    });
    output.warnings(report.warnings);
    await output.result(report, [
      `${tag} names ${report.uri}`,
      report.held ? '  Its manifest and files are under legal hold.' : '  This tag placed no legal hold.',
    ]);
    return hold && !report.held ? 'failed' : 'ok';
  });
}

export function runTagList(
  pkg: string,
  { registry }: RegistryFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    const tags = await listTags(engine, namedPackage(pkg, registry));
    await invocation.output.list(
      tags,
      ({ tag, top_hash, held }) => `${top_hash}  ${held ? 'held' : '    '}  ${tag}`,
    );
    if (tags.length === 0) invocation.output.note('There are no tags. "baler tag add" makes one.');
    return 'ok';
  });
}

export function runTagRemove(
  pkg: string,
  tag: string,
  { registry }: RegistryFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    const report = await removeTag(engine, namedPackage(pkg, registry), tag);
    invocation.output.warnings(report.warnings);
    await invocation.output.result(report, [`Removed the tag ${tag}. The revision stays: ${report.uri}`]);
    return 'ok';
  });
}
