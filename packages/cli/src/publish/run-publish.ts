import {
  type Publication,
  type PublishEvents,
  prepareSubmission,
  publishPackage,
  rehearsePublication,
  type Submission,
} from '@baler/exchange';
import { parseJson } from '@baler/manifest';
import { namedPackage, withPackage } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import { DEFAULT_HUB_URL, hubUrl, TOKEN_VARIABLE, workflowHub } from '@baler/wiring/workflowhub';
import type { Invocation, Verdict } from '../command.ts';
import { checkProgress, exactJson, inspecting, labelled } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';
import type { Output } from '../terminal/output.ts';

export interface PublishFlags extends RegistryFlags {
  readonly team: readonly number[];
  readonly url?: string;
  readonly minimal?: true;
  readonly includeRunData?: true;
  readonly dryRun?: true;
}

export function runPublish(uri: string, flags: PublishFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  const selection = { minimal: flags.minimal === true, includeRunData: flags.includeRunData === true };
  return inspecting(invocation, async (engine) => {
    const url = hubUrl(flags.url ?? DEFAULT_HUB_URL);
    const hub = flags.dryRun
      ? undefined
      : workflowHub({ url, token: process.env[TOKEN_VARIABLE], teams: flags.team });
    await withPackage(engine, namedPackage(uri, flags.registry), async (pkg) => {
      const submission = await prepareSubmission(engine, pkg, selection);
      if (!hub)
        return reportDryRun(output, await rehearsePublication(engine, pkg, submission, url), submission);
      // They come first, since they may explain why the hub refuses.
      output.earlyWarnings(submission.warnings);
      const publication = await publishPackage(engine, pkg, submission, hub, eventsFor(output));
      output.warnings(publication.warnings);
      return output.result(publication, [`${publication.status} ${publication.url}`]);
    });
    return 'ok';
  });
}

function eventsFor(output: Output): PublishEvents {
  let hasWaited = false;
  return {
    onProgress: (progress) => output.progress(checkProgress('Sending', progress)),
    onWait(): void {
      if (!hasWaited)
        output.note('Waiting for another attempt to end. One that was cut off ends within 2 minutes.');
      hasWaited = true;
    },
  };
}

function reportDryRun(output: Output, publication: Publication, submission: Submission): Promise<void> {
  output.warnings(publication.warnings);
  const crate = exactJson(parseJson(submission.metadata));
  return output.report(
    { ...publication, crate, sent: submission.sent(), withheld: submission.withheld() },
    dryRunLines(publication, submission),
  );
}

async function* dryRunLines(publication: Publication, submission: Submission): AsyncGenerator<string> {
  const { source_url, version, license, entries, bytes, url } = publication;
  for await (const { path } of submission.sent()) yield labelled('send', path);
  for await (const { path } of submission.withheld()) yield labelled('withhold', path);
  yield labelled('source', source_url);
  yield labelled('version', version);
  yield labelled('licence', license);
  yield url === null
    ? `would send ${formatCount(entries, 'file')}, ${formatBytes(bytes)}`
    : `would send nothing: it is published at ${url}`;
}
