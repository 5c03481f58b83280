import type { CrateReport } from '@baler/exchange';
import { formatCount, formatInteger } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { href } from '../address.ts';
import { Icon } from '../parts/icon.tsx';
import { Facts } from '../parts/layout.tsx';
import { Empty, ICON_OF_TONE, Loaded, Notice } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';

export function CratePanel({ uri }: { uri: string }): VNode {
  const report = useResource<CrateReport | null>(href('/package/crate', { uri }));
  return (
    <Loaded what="the crate" from={report}>
      {(found) =>
        found ? (
          <div class="card-body">
            {found.summary && <Summary {...found.summary} />}
            <Validation {...found.validation} />
          </div>
        ) : (
          <Empty icon="file" title="No RO-Crate">
            This revision has no ro-crate-metadata.json at its top.
          </Empty>
        )
      }
    </Loaded>
  );
}

type CrateSummary = NonNullable<CrateReport['summary']>;

function joined(parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** "3 runs", or "20 of 25 runs" for a list that was cut. */
function counted(shown: number, total: number | undefined, noun: string): string {
  return total === undefined ? formatCount(shown, noun) : `${shown} of ${formatCount(total, noun)}`;
}

function listed(items: readonly (string | undefined)[], total: number | undefined): string {
  return total === undefined
    ? joined(items)
    : `${joined(items)} (${items.length} of ${formatInteger(total)})`;
}

function runFacts(run: CrateSummary['run']): Record<string, string | undefined> {
  return { Run: joined([run?.name ?? run?.id, run?.status]), Started: run?.start_time, Ended: run?.end_time };
}

function Summary(summary: CrateSummary): VNode {
  const { pipeline, runs, parameters = {}, totals = {} } = summary;
  const facts = {
    Name: summary.name,
    Description: summary.description,
    Licence: listed(summary.licenses ?? [summary.license], totals.licenses),
    Published: summary.date_published,
    People: listed(
      summary.people.map(({ name, id }) => name ?? id),
      totals.people,
    ),
    Pipeline: joined([pipeline?.name, pipeline?.version, pipeline?.language]),
    ...(!runs && runFacts(summary.run)),
    Describes: formatCount(summary.counts.files, 'file'),
  };
  const shown = Object.entries(parameters).map(([name, value]) => [
    name,
    <code key={name}>{String(value)}</code>,
  ]);
  return (
    <>
      <Facts of={facts} />
      {runs && (
        <details open>
          <summary>{counted(runs.length, totals.runs, 'run')}</summary>
          {runs.map((run) => (
            <Facts key={run.id} of={runFacts(run)} />
          ))}
        </details>
      )}
      {shown.length > 0 && (
        <details>
          <summary>
            {counted(shown.length, totals.parameters, 'parameter')}
            {runs && ' of the first run'}
          </summary>
          <Facts of={Object.fromEntries(shown)} />
        </details>
      )}
      {summary.truncated && (
        <p class="quiet">Long values and lists were cut. The crate's metadata file has them whole.</p>
      )}
    </>
  );
}

function Validation({ valid, profiles, findings, omitted }: CrateReport['validation']): VNode {
  return (
    <>
      <Notice tone={valid ? 'good' : 'bad'} title={valid ? 'The crate is valid' : 'The crate is not valid'}>
        <p>
          {formatCount(findings.length + omitted, 'finding')}
          {profiles.length > 0 && `, checked against ${profiles.join(', ')}`}
        </p>
      </Notice>
      <ul class="findings">
        {findings.map(({ rule, severity, entity, message }) => {
          const tone = severity === 'error' ? 'bad' : 'warn';
          return (
            <li key={`${rule} ${entity} ${message}`} class={tone}>
              <Icon name={ICON_OF_TONE[tone]} />
              <div>
                <p>{message}</p>
                <p class="quiet small">{[severity, rule, entity].filter(Boolean).join(' · ')}</p>
              </div>
            </li>
          );
        })}
      </ul>
      {omitted > 0 && <p class="quiet">And {omitted.toLocaleString()} more.</p>}
    </>
  );
}
