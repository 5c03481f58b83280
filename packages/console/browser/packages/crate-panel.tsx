import type { CrateReport } from '@baler/exchange';
import { formatCount } from '@baler/store/quantities';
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

function Summary(summary: NonNullable<CrateReport['summary']>): VNode {
  const { pipeline, run, parameters = {} } = summary;
  const joined = (parts: readonly (string | undefined)[]): string => parts.filter(Boolean).join(' · ');
  const facts = {
    Name: summary.name,
    Description: summary.description,
    Licence: summary.license,
    Published: summary.date_published,
    People: joined(summary.people.map(({ name, id }) => name ?? id)),
    Pipeline: joined([pipeline?.name, pipeline?.version, pipeline?.language]),
    Run: joined([run?.name, run?.status]),
    Started: run?.start_time,
    Ended: run?.end_time,
    Describes: formatCount(summary.counts.files, 'file'),
  };
  const shown = Object.entries(parameters).map(([name, value]) => [
    name,
    <code key={name}>{String(value)}</code>,
  ]);
  return (
    <>
      <Facts of={facts} />
      {shown.length > 0 && (
        <details>
          <summary>{formatCount(shown.length, 'parameter')}</summary>
          <Facts of={Object.fromEntries(shown)} />
        </details>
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
