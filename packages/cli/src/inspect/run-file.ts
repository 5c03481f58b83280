import { createPresigner } from '@baler/aws/s3';
import { fileBytes, linkFile, namedPackage } from '@baler/registry';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { inspecting } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

export interface CatFlags extends RegistryFlags {
  readonly json?: true;
}

export interface LinkFlags extends RegistryFlags {
  readonly expires?: string;
}

export function runCat(pkg: string, key: string, flags: CatFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    if (flags.json) throw new UsageError('--json and the file both need standard output. Leave out --json.');
    await output.file(
      fileBytes(engine, namedPackage(pkg, flags.registry), key, {
        onWarning: (warning) => output.warnings([warning]),
      }),
    );
    return 'ok';
  });
}

export function runLink(
  pkg: string,
  key: string,
  flags: LinkFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    const signing = { ...engine, presign: createPresigner() };
    const link = await linkFile(signing, namedPackage(pkg, flags.registry), key, flags.expires);
    output.warnings(link.warnings);
    await output.result(link, [link.url]);
    if (link.expires !== null) output.note(`It works until ${link.expires}.`);
    return 'ok';
  });
}
