import type { Sources, SourceView } from '@baler/console/api-types';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../api.ts';
import { Failure, Warnings } from '../parts/states.tsx';
import { useAction } from '../use-action.ts';
import { type Save, SourceOptions } from './source-options.tsx';

interface SourceProps {
  readonly name: string;
  readonly loaded: SourceView;
  /** Must drop any read that began before the save. */
  onSaved(): void;
}

export function Source({ name, loaded, onSaved }: SourceProps): VNode {
  const [saved, setSaved] = useState<{ over: SourceView; settings: SourceView }>();
  const stored = saved?.over === loaded ? saved.settings : loaded;
  const toggling = useAction();
  const save: Save = async (changes) => {
    setSaved({ over: loaded, settings: (await call<Sources>(`/sources/${name}`, changes))[name] ?? loaded });
    onSaved();
  };
  const [wanted, setWanted] = useState(false);
  const isOn = toggling.isBusy ? wanted : stored.enabled;
  const toggle = (): Promise<void> =>
    toggling.run(() => {
      setWanted(!isOn);
      return save({ enabled: !isOn });
    });
  const { title, does } = loaded;
  return (
    <div class="source">
      <div class="source-head">
        <div>
          <h3>{title}</h3>
          <p class="quiet">{does}</p>
        </div>
        <button
          type="button"
          class="switch"
          role="switch"
          aria-label={title}
          aria-checked={isOn}
          aria-busy={toggling.isBusy}
          onClick={toggle}
        >
          <span aria-hidden="true">{isOn ? 'On' : 'Off'}</span>
        </button>
      </div>
      <Failure title={`${title} was not turned ${wanted ? 'on' : 'off'}`} problem={toggling.problem} />
      <Warnings of={stored.warnings} />
      <details>
        <summary>
          Options <span class="quiet">{summaryOf(stored)}</span>
        </summary>
        <SourceOptions stored={stored} save={save} />
      </details>
    </div>
  );
}

function summaryOf({ settle_seconds, include_prefixes, ignore_prefixes }: SourceView): string {
  const prefixes = (list: readonly string[]): string => formatCount(list.length, 'prefix', 'prefixes');
  const wait = settle_seconds === 0 ? 'Starts at once' : `Waits ${settle_seconds} s for late files`;
  const where = include_prefixes.length === 0 ? 'every folder' : `under ${prefixes(include_prefixes)}`;
  return `${wait} · ${where}${ignore_prefixes.length === 0 ? '' : `, except ${prefixes(ignore_prefixes)}`}`;
}
