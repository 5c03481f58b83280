import type { QueueInfo, Sources } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { IS_HOSTED } from '../api.ts';
import { Card, Page } from '../parts/layout.tsx';
import { Loaded } from '../parts/states.tsx';
import { Copyable } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';
import { ChangesCard } from './changes-card.tsx';
import { HealthCard } from './health-card.tsx';
import { RecipesCard } from './recipes-card.tsx';
import { Source } from './source.tsx';
import { WatchesCard } from './watches-card.tsx';

/** Someone else may change a source while the page is open. */
const SOURCES_REFRESH_MS = 15_000;

export function SettingsPage(): VNode {
  const sources = useResource<Sources>('/sources', () => SOURCES_REFRESH_MS);
  const queue = useResource<QueueInfo>('/queue');
  return (
    <Page title="Settings" lead="Choose what becomes a package, and check that the buckets are ready for it.">
      <Card title="Sources" lead="A change applies from the next event, with no deployment.">
        <Loaded what="the sources" from={sources}>
          {(stored) =>
            Object.entries(stored).map(([name, settings]) => (
              <Source key={name} name={name} loaded={settings} onSaved={sources.reload} />
            ))
          }
        </Loaded>
      </Card>
      <WatchesCard />
      <RecipesCard />
      <Card title="Packaging queue" lead="Anything that can send an SQS message can ask for a package.">
        <Loaded what="the queue" from={queue}>
          {({ url, arn, send_command }) => (
            <div class="card-body">
              <div class="pair">
                <Copyable label="Queue URL" text={url} />
                <Copyable label="Queue ARN" text={arn} />
              </div>
              <Copyable isCommand label="AWS CLI command" text={send_command} />
              <p class="quiet small">
                First name the folder, with its final slash: <code>FOLDER=s3://bucket/runs/r1/</code>
              </p>
            </div>
          )}
        </Loaded>
      </Card>
      <HealthCard />
      {IS_HOSTED && <ChangesCard />}
    </Page>
  );
}
