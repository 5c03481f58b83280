import type { JobRow, Paged } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { here, href, jobHref, param, rememberList } from '../address.ts';
import { Search } from '../parts/fields.tsx';
import { Card, Choices, Page, Pager } from '../parts/layout.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { Ago, ProgressBar } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';
import { Activity } from './activity.tsx';
import { isOpen, STATUSES, StatusBadge, sizeOf, titleOf, waitOf } from './job-wording.tsx';
import { PendingCard } from './pending-card.tsx';

const BUSY_REFRESH_MS = 1500;
const IDLE_REFRESH_MS = 3000;
/** A search reads many records. */
const SEARCH_REFRESH_MS = 60_000;
const FILTERS = {
  '': 'All',
  ...Object.fromEntries(Object.entries(STATUSES).map(([status, { label }]) => [status, label])),
};

export function JobsPage(): VNode {
  const query = {
    status: param('status'),
    name: param('name'),
    search: param('search'),
    cursor: param('cursor'),
  };
  rememberList('jobs');
  const jobs = useResource<Paged<JobRow>>(href('/jobs', query), (page) => {
    if (query.search) return SEARCH_REFRESH_MS;
    return page?.items.some(isOpen) ? BUSY_REFRESH_MS : IDLE_REFRESH_MS;
  });
  return (
    <Page title="Jobs" lead="Every request and event, newest first. This page updates by itself.">
      <Activity />
      <PendingCard />
      <Card>
        <div class="toolbar">
          <Choices
            label="Status"
            look="segments"
            options={FILTERS}
            current={query.status ?? ''}
            hrefOf={(status) => here({ status, cursor: undefined })}
          />
          <Search name="search" label="Package, folder or job id" />
        </div>
        <Loaded what="the jobs" from={jobs}>
          {({ items, cursor }) => (
            <>
              {items.length > 0 ? (
                <JobTable jobs={items} />
              ) : (
                <NoJobs isFiltered={Object.values(query).some(Boolean)} hasMore={cursor !== undefined} />
              )}
              <Pager next={cursor} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

function NoJobs({ isFiltered, hasMore }: { isFiltered: boolean; hasMore: boolean }): VNode {
  if (hasMore)
    return (
      <Empty icon="search" title="No match so far">
        The next page searches older jobs.
      </Empty>
    );
  if (isFiltered)
    return (
      <Empty icon="search" title="No job matches">
        <a href="/jobs">Show all jobs</a>
      </Empty>
    );
  return (
    <Empty icon="pulse" title="No jobs yet">
      One appears when a run finishes or a message arrives. You can also <a href="/new">package a folder</a>{' '}
      now.
    </Empty>
  );
}

function JobTable({ jobs }: { jobs: readonly JobRow[] }): VNode {
  return (
    <table class="job-table">
      <thead>
        <tr>
          <th>Status</th>
          <th>Package</th>
          <th>Result</th>
          <th class="wide-only">Trigger</th>
          <th class="end">Arrived</th>
        </tr>
      </thead>
      <tbody>
        {jobs.map((job) => (
          <tr key={job.id}>
            <td>
              <StatusBadge status={job.status} />
            </td>
            <td>
              <a class="row-link" href={jobHref(job.id)}>
                {titleOf(job)}
              </a>
              {job.name && <div class="quiet small">{job.folder}</div>}
            </td>
            <td class="quiet">{resultOf(job)}</td>
            <td class="quiet wide-only snug">{job.trigger_name}</td>
            <td class="quiet end">
              <Ago time={job.created_at} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function resultOf(job: JobRow): VNode | string {
  if (job.status === 'running') return <ProgressBar label={`Packaging ${titleOf(job)}`} of={job.progress} />;
  if (job.status === 'waiting') return waitOf(job);
  if (job.status === 'ignored') return <span class="clamped">{job.reason}</span>;
  return job.error ? <span class="error-code">{job.error.code}</span> : sizeOf(job);
}
