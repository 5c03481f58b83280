import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface EditFlags extends RegistryFlags {
  readonly set?: readonly string[];
  readonly setJson?: readonly string[];
  readonly unset?: readonly string[];
  readonly add?: readonly string[];
  readonly drop?: readonly string[];
  readonly fileMetadata?: string;
  readonly fileColumn?: readonly string[];
  readonly forget?: readonly string[];
  readonly parent?: string;
  readonly create?: true;
  readonly message?: string;
  readonly workflow?: string;
  readonly dryRun?: true;
}
