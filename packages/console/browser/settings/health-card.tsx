import type { Diagnosis, HealthFinding } from '@baler/service';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { Button } from '../parts/fields.tsx';
import { Icon } from '../parts/icon.tsx';
import { Card } from '../parts/layout.tsx';
import { Badge, ICON_OF_TONE, Loaded, type Tone } from '../parts/states.tsx';
import { useResource } from '../use-resource.ts';

const SEVERITIES: Readonly<Record<HealthFinding['severity'], { tone: Tone; noun: string }>> = {
  error: { tone: 'bad', noun: 'error' },
  warning: { tone: 'warn', noun: 'warning' },
  unknown: { tone: 'plain', noun: 'open question' },
  ok: { tone: 'good', noun: 'passed check' },
};

export function HealthCard(): VNode {
  const health = useResource<Diagnosis>('/health');
  return (
    <Card
      title="Buckets and health"
      lead={
        <>
          What <code>baler doctor</code> finds, with the fix for each problem.
        </>
      }
      actions={
        <Button icon="retry" isBusy={health.isLoading} onClick={health.reload}>
          Check again
        </Button>
      }
    >
      <Loaded what="the checks" from={health}>
        {({ findings }) =>
          [...new Set(findings.map(({ subject }) => subject))].map((subject) => (
            <Subject
              key={subject}
              subject={subject}
              findings={findings.filter((found) => found.subject === subject)}
            />
          ))
        }
      </Loaded>
    </Card>
  );
}

function Subject({ subject, findings }: { subject: string; findings: readonly HealthFinding[] }): VNode {
  const groups = Object.entries(SEVERITIES)
    .map(([severity, look]) => ({
      ...look,
      found: findings.filter((finding) => finding.severity === severity),
    }))
    .filter(({ found }) => found.length > 0);
  const problems = groups.filter(({ tone }) => tone !== 'good');
  return (
    <details class="subject" open={problems.length > 0}>
      <summary>
        <span class="grow">{subject.startsWith('s3://') ? subject : `Stack ${subject}`}</span>
        {problems.length === 0 && (
          <Badge tone="good" icon="check">
            Healthy
          </Badge>
        )}
        {problems.map(({ tone, noun, found }) => (
          <Badge key={tone} tone={tone}>
            {formatCount(found.length, noun)}
          </Badge>
        ))}
      </summary>
      <ul class="findings">
        {groups.flatMap(({ tone, noun, found }) =>
          found.map(({ check, message, fix }) => (
            <li key={check + message} class={tone}>
              <Icon name={ICON_OF_TONE[tone]} />
              <div>
                <p>
                  <span class="unseen">{noun}: </span>
                  {message}
                </p>
                {fix && <p class="quiet verbatim">Fix: {fix}</p>}
              </div>
            </li>
          )),
        )}
      </ul>
    </details>
  );
}
