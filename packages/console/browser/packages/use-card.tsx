import type { PackageDetail } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { IS_HOSTED } from '../api.ts';
import { Card } from '../parts/layout.tsx';
import { Copyable } from '../parts/values.tsx';

export function UseCard({ pkg: { uri, commands, install_command } }: { pkg: PackageDetail }): VNode {
  return (
    <Card title="Use this revision">
      <div class="card-body">
        <Copyable label="Package URI" text={uri} />
        <Copyable isCommand label="Install command" text={commands.install} />
        {IS_HOSTED && (
          <p class="quiet small">Commands need AWS credentials of your own. To download one file, open it.</p>
        )}
        <details>
          <summary>Other commands</summary>
          <Copyable isCommand label="Verify command" text={commands.verify} />
          <Copyable isCommand label="Export command" text={commands.export} />
          <Copyable isCommand label="quilt3 command, which checks no hash" text={install_command} />
        </details>
      </div>
    </Card>
  );
}
