import type { Problem, VerifyLine, VerifyOutcome } from '@baler/console/api-types';
import type { CheckProgress } from '@baler/registry';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { callForLines } from '../api.ts';
import { sizeOf } from '../jobs/job-wording.tsx';
import { Button } from '../parts/fields.tsx';
import { Card } from '../parts/layout.tsx';
import { Badge, Failure, Notice, Warnings } from '../parts/states.tsx';
import { ProgressBar } from '../parts/values.tsx';
import { useAction } from '../use-action.ts';

interface Check {
  readonly quick: boolean;
  readonly progress?: CheckProgress;
  readonly outcome?: VerifyOutcome;
  readonly error?: Problem;
}

export function VerifyCard({ uri }: { uri: string }): VNode {
  const [check, setCheck] = useState<Check>();
  const checking = useAction();
  const start = (quick: boolean): Promise<void> =>
    checking.run(async (signal) => {
      setCheck({ quick });
      for await (const line of callForLines<VerifyLine>('/package/verify', { uri, quick }, signal)) {
        setCheck({ quick, ...line });
      }
    });
  return (
    <Card
      title="Integrity"
      lead="Verify reads and rehashes every file. A quick check only confirms that each is there."
    >
      <div class="card-body">
        <div class="row">
          <Button icon="shield" isBusy={checking.isBusy && !check?.quick} onClick={() => start(false)}>
            Verify
          </Button>
          <Button isBusy={checking.isBusy && check?.quick} onClick={() => start(true)}>
            Quick check
          </Button>
          {checking.isBusy && <Button onClick={checking.cancel}>Stop</Button>}
        </div>
        {checking.isBusy && <ProgressBar label="Checking the files" of={check?.progress} />}
        <Failure title="The check did not finish" problem={checking.problem ?? check?.error} />
        {check?.outcome && <Verdict outcome={check.outcome} quick={check.quick} />}
      </div>
    </Card>
  );
}

function Verdict({ outcome, quick }: { outcome: VerifyOutcome; quick: boolean }): VNode {
  const { ok, findings, problem_count, extra_count, warnings } = outcome;
  const unlisted = problem_count + extra_count - findings.length;
  const passed = quick ? 'Every file is there' : 'Every file matches its hash';
  return (
    <>
      <Notice
        tone={ok ? 'good' : 'bad'}
        title={ok ? passed : `${formatCount(problem_count, 'file')} failed the check`}
      >
        <p>Checked {sizeOf(outcome)}</p>
      </Notice>
      <Warnings of={warnings} />
      <ul class="keys stacked">
        {findings.map(({ kind, logical_key, reason }) => (
          <li key={kind + logical_key}>
            <Badge tone={kind === 'extra' ? 'plain' : 'bad'}>{kind}</Badge>
            <div>
              <p class="verbatim">{logical_key}</p>
              <p class="quiet small">
                {kind === 'extra' ? 'In the folder, and not in this revision.' : reason}
              </p>
            </div>
          </li>
        ))}
      </ul>
      {unlisted > 0 && (
        <p class="quiet">
          And {unlisted.toLocaleString()} more. <code>baler verify</code> lists them all.
        </p>
      )}
    </>
  );
}
