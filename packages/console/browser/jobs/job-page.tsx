import type { Job } from '@baler/console/api-types';
import { formatBytes, formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { href, jobHref, listHref, packageHref, param } from '../address.ts';
import { call } from '../api.ts';
import { Button } from '../parts/fields.tsx';
import { Card, Facts, Page } from '../parts/layout.tsx';
import { Failure, Loaded, Notice, Warnings } from '../parts/states.tsx';
import { Copyable, fullTime, ProgressBar } from '../parts/values.tsx';
import { useAction } from '../use-action.ts';
import { useResource } from '../use-resource.ts';
import { isOpen, StatusBadge, sizeOf, titleOf, waitOf } from './job-wording.tsx';

const REFRESH_MS = 1000;

export function JobPage({ id }: { id: string }): VNode {
  const resource = useResource<Job>(jobHref(id), (job) => (job && !isOpen(job) ? undefined : REFRESH_MS));
  const retrying = useAction();
  const job = resource.value;
  const retry = (): Promise<void> =>
    retrying.run(() => call(`${jobHref(id)}/retry`, {}).finally(resource.reload));
  // A job has no record until a worker takes its message.
  const isQueued = param('sent') !== undefined && resource.problem?.code === 'NoSuchJob';
  const actions = job && (
    <>
      {(job.status === 'failed' || job.status === 'ignored') && (
        <Button isPrimary icon="retry" isBusy={retrying.isBusy} onClick={retry}>
          Retry
        </Button>
      )}
      {job.status === 'waiting' && (
        <Button isPrimary isBusy={retrying.isBusy} onClick={retry}>
          Run now
        </Button>
      )}
      {job.registry && job.name && job.top_hash && (
        <a class="button primary" href={packageHref(job.registry, job.name, { hash: job.top_hash })}>
          Open package
        </a>
      )}
    </>
  );
  return (
    <Page
      title={job ? titleOf(job) : 'Job'}
      trail={[{ label: 'Jobs', href: listHref('jobs') }]}
      badge={job && <StatusBadge status={job.status} />}
      actions={actions}
    >
      <Failure title="The retry was not confirmed" problem={retrying.problem} />
      {isQueued ? (
        <Notice tone="busy" title="The request is in the queue">
          <p>This page updates when a worker takes it.</p>
        </Notice>
      ) : (
        <Loaded what="the job" from={resource}>
          {(value) => <JobDetails job={value} />}
        </Loaded>
      )}
    </Page>
  );
}

function JobDetails({ job }: { job: Job }): VNode {
  const { trigger } = job;
  const facts = {
    Trigger: job.trigger_name,
    Recipe: job.recipe,
    'Event source': trigger.event_source,
    'Event id': trigger.event_id,
    Folder: job.folder,
    Registry: job.registry && `s3://${job.registry}`,
    Arrived: fullTime(job.created_at),
    Started: job.started_at && fullTime(job.started_at),
    Ended: job.finished_at && fullTime(job.finished_at),
    Attempts: job.attempts,
    Retried:
      job.retried_at && `${formatCount(job.retries ?? 1, 'time')}, last on ${fullTime(job.retried_at)}`,
    'Read to hash': job.bytes_read !== undefined && formatBytes(job.bytes_read),
    'Job id': <code>{job.id}</code>,
  };
  return (
    <>
      <Standing job={job} />
      {job.last_cause && (
        <Notice
          tone="warn"
          title={job.started_at ? 'The last attempt did not finish' : 'It has not started yet'}
        >
          <p class="verbatim">{job.last_cause}</p>
        </Notice>
      )}
      <Warnings of={job.warnings} />
      <div class="pair top">
        <Card title="Details">
          <div class="card-body">
            <Facts of={facts} />
          </div>
        </Card>
        <Card title="Request">
          <div class="card-body">
            <Copyable label="Message" text={job.request} />
            {trigger.run && <Facts of={trigger.run} />}
            {job.uri && <Copyable label="Package URI" text={job.uri} />}
          </div>
        </Card>
      </div>
    </>
  );
}

function Standing({ job }: { job: Job }): VNode {
  switch (job.status) {
    case 'waiting':
      return <Notice tone="busy" title={waitOf(job)} />;
    case 'running':
      return (
        <Notice
          tone="busy"
          title={job.progress?.phase === 'writing' ? 'Writing the manifest' : 'Hashing the files'}
        >
          <ProgressBar label="Progress" of={job.progress} />
        </Notice>
      );
    case 'created':
      return (
        <Notice tone="good" title="A new revision was created">
          <p>{sizeOf(job)}</p>
        </Notice>
      );
    case 'unchanged':
      return (
        <Notice tone="busy" title="Nothing had changed, so no revision was added">
          <p>{sizeOf(job)}</p>
        </Notice>
      );
    case 'ignored':
      return (
        <Notice tone="plain" title="The event was ignored">
          <p class="verbatim">{job.reason}</p>
        </Notice>
      );
    case 'failed':
      return (
        <Failure title={job.error?.code ?? 'Failed'} problem={job.error}>
          {job.retries && job.finished_at && (
            <p>
              Retry {job.retries} failed too, on {fullTime(job.finished_at)}.
            </p>
          )}
          {job.folder !== undefined && (
            <p>
              A retry repeats the same request.{' '}
              <a href={href('/new', { job: job.id })}>Send a corrected one</a>.
            </p>
          )}
        </Failure>
      );
  }
}
