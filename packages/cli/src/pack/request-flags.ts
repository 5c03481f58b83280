import { type Command, Option } from 'commander';
import { repeatable } from '../command.ts';

const REQUEST_HEADING = 'Request options:';

/** Together they make the request's `crate` field. */
export interface CrateFlags {
  readonly crateSummary?: true;
  readonly crateValidate?: string;
  readonly crateProfile?: string;
  readonly crateContents?: string;
  readonly crateCreate?: true;
  readonly crateName?: string;
  readonly crateDescription?: string;
  readonly crateLicense?: string;
}

/** Together they make the request's `file_metadata` field. */
export interface TableFlags {
  readonly fileMetadata?: string;
  readonly fileColumn?: readonly string[];
}

export interface RequestFlags extends CrateFlags, TableFlags {
  readonly request?: string;
  readonly name?: string;
  readonly registry?: string;
  readonly metadata?: string;
  readonly metadataUri?: string;
  readonly message?: string;
  readonly workflow?: string;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly checksum?: string;
  readonly onBadKey?: string;
  readonly allowEmpty?: true;
  readonly skipIfFilesUnchanged?: true;
  readonly waitFor?: string;
  readonly keepEdits?: boolean;
}

export interface PackFlags extends RequestFlags {
  readonly stack?: string | undefined;
  readonly dryRun?: true;
}

/** The request field that each flag sets. */
export const FIELD_OF_FLAG = {
  name: 'package_name',
  registry: 'registry',
  metadata: 'metadata',
  metadataUri: 'metadata_uri',
  message: 'commit_message',
  workflow: 'workflow',
  include: 'include',
  exclude: 'exclude',
  checksum: 'checksum',
  onBadKey: 'on_bad_key',
  allowEmpty: 'allow_empty',
  skipIfFilesUnchanged: 'skip_if_files_unchanged',
  waitFor: 'wait_for',
  keepEdits: 'keep_edits',
} as const satisfies Record<
  Exclude<keyof RequestFlags, 'request' | keyof CrateFlags | keyof TableFlags>,
  string
>;

function crateOptions(): Option[] {
  return [
    new Option('--crate-summary', 'describe the folder\'s RO-Crate in the metadata, under "ro_crate"'),
    new Option('--crate-validate <action>', 'for a crate that is invalid or names missing files').choices([
      'off',
      'warn',
      'reject',
    ]),
    new Option('--crate-profile <s3-uri>', 'reject a crate that does not fit this Describo profile'),
    new Option(
      '--crate-contents <what>',
      '"listed" lets the crate choose the files and the name, by Quilt\'s RO-Crate profile',
    ).choices(['folder', 'listed']),
    new Option('--crate-create', 'give a folder with no crate a generated one; the next three imply it'),
    new Option('--crate-name <text>', "the generated crate's name (default: the package's)"),
    new Option('--crate-description <text>', "the generated crate's description"),
    new Option('--crate-license <url|id>', "the generated crate's licence"),
  ];
}

/** For every command that takes a request. No flag has a default here: those belong to the engine. */
export function addRequestOptions(command: Command): Command {
  command
    .optionsGroup(REQUEST_HEADING)
    .option('--name <team/name>', 'package name (default: inferred from the folder)');
  return addFolderOptions(command).addOption(
    new Option('--request <file>', 'take the whole request from a file, or - for standard input')
      .conflicts([...Object.keys(FIELD_OF_FLAG), 'fileMetadata', 'fileColumn'])
      .helpGroup(REQUEST_HEADING),
  );
}

/** The request flags that can apply to many folders at once. */
export function addFolderOptions(command: Command): Command {
  addFieldOptions(command.optionsGroup(REQUEST_HEADING));
  command.optionsGroup('RO-Crate options:');
  for (const option of crateOptions()) command.addOption(option.conflicts('request'));
  return command.optionsGroup('Options:');
}

function addFieldOptions(command: Command): void {
  command
    .option('--registry <bucket>', "bucket for the package (default: the folder's)")
    .option(
      '--metadata <json|file>',
      'package metadata: a JSON object, a local file, or - for standard input',
    )
    .option('--metadata-uri <uri>', 'package metadata in S3: an s3:// URI, or a path relative to the folder')
    .option(
      '--file-metadata <uri>',
      'a CSV, TSV or XLSX table in S3, found as --metadata-uri is, whose rows describe files',
    )
    .option(
      '--file-column <name>',
      'a column of it that names files; may be repeated (default: path)',
      repeatable,
    )
    .option('-m, --message <text>', "the revision's message")
    .option('--workflow <id>', 'a workflow of the registry; "" for none')
    .option('--include <glob>', 'package only the files that match; may be repeated', repeatable)
    .option('--exclude <glob>', 'leave out the files that match; may be repeated', repeatable)
    .addOption(
      new Option('--checksum <type>', 'how files are hashed; sha2-256-chunked by default').choices([
        'sha2-256-chunked',
        'CRC64NVME',
      ]),
    )
    .addOption(
      new Option('--on-bad-key <action>', 'for keys that a package cannot hold; fails by default').choices([
        'fail',
        'skip',
      ]),
    )
    .option('--allow-empty', 'allow a package with no files')
    .option('--skip-if-files-unchanged', 'add no revision when only the message or metadata differs')
    .option('--keep-edits', 'keep what people have changed in the package (default for automatic jobs)')
    .option('--no-keep-edits', 'replace the package with the folder alone')
    .option('--wait-for <key>', 'first wait for this file, relative to the folder, for up to 30 minutes');
}
