import { type Revision, revisionUri } from '@baler/registry';
import type { PackageDetail } from './api-types.ts';

/** What a copied command needs in order to reach this stack, where that is not AWS. */
export interface ShellSetting {
  readonly sqsEndpoint?: string | undefined;
  readonly s3Endpoint?: string | undefined;
  /** Shown in the page, so never real credentials. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
}

const CONTINUED = ' \\\n';

/** One word for a POSIX shell, whatever the text holds. */
function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function command(variables: Readonly<Record<string, string>>, lines: readonly string[][]): string {
  const assignments = Object.entries(variables).map(([name, value]) => `${name}=${shellWord(value)}`);
  const indented = lines.map((words) => words.map(shellWord).join(' ')).join(`${CONTINUED}  `);
  return [...assignments, indented].join(CONTINUED);
}

type Queue = { readonly url: string; readonly region: string | undefined };

export function sendMessageCommand(shell: ShellSetting, queue: Queue, body: string): string {
  // The terminal would act on these when they are pasted. In JSON they occur only inside strings.
  const escaped = body.replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${sendUpToBody(shell, queue)} ${shellWord(escaped)}`;
}

/** Pasted as it is, it sends nothing, and the shell says what to set. */
export function sendTemplateCommand(shell: ShellSetting, queue: Queue, exampleBucket: string): string {
  const folder = `\${FOLDER:?set it to the folder to package, as in FOLDER=s3://${exampleBucket}/runs/r1/}`;
  return `${sendUpToBody(shell, queue)} "{\\"source_prefix\\": \\"${folder}\\"}"`;
}

function sendUpToBody({ sqsEndpoint, variables = {} }: ShellSetting, queue: Queue): string {
  return command(variables, [
    [
      ...['aws', 'sqs', 'send-message'],
      ...(queue.region ? ['--region', queue.region] : []),
      ...(sqsEndpoint ? ['--endpoint-url', sqsEndpoint] : []),
    ],
    ['--queue-url', queue.url],
    ['--message-body'],
  ]);
}

/** For work on a revision that belongs on the user's own machine. */
export function packageCommands(
  { s3Endpoint, variables = {} }: ShellSetting,
  revision: Revision,
): PackageDetail['commands'] {
  const baler = (verb: string, ...rest: string[]): string =>
    command(variables, [
      ['baler', verb, ...(s3Endpoint ? ['--endpoint-url', s3Endpoint] : [])],
      [revisionUri(revision), ...rest],
    ]);
  return {
    install: baler('install', `./${revision.name}`),
    verify: baler('verify'),
    export: baler('export', '--format', 'zip', '--output', `./${revision.name.replace('/', '-')}.zip`),
  };
}

/** quilt3 checks no hash as it installs. */
export function installCommand(
  { s3Endpoint, variables }: ShellSetting,
  { registry, name, topHash }: Revision,
): string {
  const readsAsOption = name.startsWith('-');
  return command({ ...variables, ...(s3Endpoint && { AWS_ENDPOINT_URL: s3Endpoint }) }, [
    ['quilt3', 'install', ...(readsAsOption ? [] : [name])],
    ['--registry', `s3://${registry}`],
    ['--dest', `./${name}`],
    ['--top-hash', topHash, ...(readsAsOption ? ['--', name] : [])],
  ]);
}
