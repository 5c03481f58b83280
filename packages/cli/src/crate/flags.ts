import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface RevisionFlags extends RegistryFlags {
  readonly message?: string;
  readonly workflow?: string;
}

export interface ValidateFlags extends RegistryFlags {
  readonly profile?: string;
  readonly metadataOnly?: true;
}

export interface PreviewFlags extends RevisionFlags {
  readonly output?: string;
  readonly profile?: string;
}

export interface ListFlags extends RegistryFlags {
  readonly type?: readonly string[];
}

export interface ScanFlags extends RevisionFlags {
  readonly exclude?: readonly string[];
}

export interface InitFlags extends ScanFlags {
  readonly name?: string;
  readonly description?: string;
  readonly license?: string;
  readonly date?: string;
  readonly crateVersion?: '1.1' | '1.2' | '1.3';
}

export interface SetFlags extends RevisionFlags {
  readonly append?: true;
  readonly unset?: readonly string[];
  readonly rename?: string;
}

/** Each belongs to some kinds of entity. */
export interface KindFlags {
  readonly id?: string;
  readonly role?: string;
  readonly language?: string;
  readonly languageVersion?: string;
  readonly main?: true;
  readonly recursive?: true;
  readonly suite?: string;
  readonly service?: string;
  readonly resource?: string;
  readonly engine?: string;
  readonly engineVersion?: string;
}

export interface AddFlags extends KindFlags, RevisionFlags {}
