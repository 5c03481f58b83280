import type { Change, Paged } from '@baler/console/api-types';
import type { VNode } from 'preact';
import { href, jobHref, param } from '../address.ts';
import { Card, Pager } from '../parts/layout.tsx';
import { Loaded } from '../parts/states.tsx';
import { Ago } from '../parts/values.tsx';
import { useResource } from '../use-resource.ts';

const REFRESH_MS = 15_000;

const DEEDS: readonly (readonly [RegExp, string])[] = [
  [/^\/sources\/(.+)/, 'changed the source $1'],
  [/^\/(watch|recipe)e?s$/, 'added a $1'],
  [/^\/(watch|recipe)e?s\/(change|remove)$/, '$2d a $1'],
  [/^\/jobs\/.+\/retry$/, 'retried a job'],
  [/^\/send$/, 'sent a folder'],
  [/^\/package\/edit$/, 'edited a package'],
];

function deedOf({ route }: Change): string {
  const [shape, words] = DEEDS.find(([known]) => known.test(route)) ?? [];
  return shape && words ? route.replace(shape, words) : route;
}

export function ChangesCard(): VNode {
  const changes = useResource<Paged<Change>>(href('/changes', { cursor: param('cursor') }), () => REFRESH_MS);
  return (
    <Card title="Who changed what" lead="Every change that was made in this console, newest first.">
      <Loaded what="the changes" from={changes}>
        {({ items, cursor }) => (
          <>
            {items.length === 0 && <p class="source quiet">Nothing has been changed here yet.</p>}
            {items.map((change) => (
              <details key={change.time + change.route} class="subject">
                <summary>
                  <span class="grow">
                    {change.by} <span class="quiet">{deedOf(change)}</span>
                  </span>
                  <span class="quiet">
                    <Ago time={change.time} />
                  </span>
                </summary>
                <div class="source">
                  <pre>{change.sent}</pre>
                  {change.job_id && <a href={jobHref(change.job_id)}>Open its job</a>}
                </div>
              </details>
            ))}
            <Pager next={cursor} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
