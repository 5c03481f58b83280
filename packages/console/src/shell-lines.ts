import type { Revision } from '@baler/registry';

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

export function sendMessageCommand(
  { sqsEndpoint, variables = {} }: ShellSetting,
  queue: { readonly url: string; readonly region: string | undefined },
  body: string,
): string {
  // The terminal would act on these when they are pasted. In JSON they occur only inside strings.
  const escaped = body.replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return command(variables, [
    [
      ...['aws', 'sqs', 'send-message'],
      ...(queue.region ? ['--region', queue.region] : []),
      ...(sqsEndpoint ? ['--endpoint-url', sqsEndpoint] : []),
    ],
    ['--queue-url', queue.url],
    ['--message-body', escaped],
  ]);
}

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
