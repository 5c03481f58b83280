import type { Watch } from '@baler/service';
import { formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { type RuleKind, RulesCard } from './rules-card.tsx';
import { DEFAULTS, defaultsSummary } from './settings-form.tsx';

const WATCHES: RuleKind<Watch> = {
  title: 'Watched folders',
  lead: 'A watch packages each folder under a prefix once its upload has ended.',
  noun: 'watch',
  route: '/watches',
  naming: {
    name: 'prefix',
    label: 'Prefix',
    kind: 'text',
    required: true,
    placeholder: 's3://bucket/instrument/',
  },
  settings: [
    {
      name: 'depth',
      label: 'Depth',
      kind: 'number',
      placeholder: '2',
      hint: 'From the bucket’s root: 2 packages instrument/run-7/.',
    },
    {
      name: 'quiet_seconds',
      label: 'Quiet time in seconds',
      kind: 'number',
      placeholder: '300',
      hint: 'A folder is ready when nothing has arrived for this long.',
    },
    {
      name: 'sentinel',
      label: 'Sentinel file',
      kind: 'text',
      hint: 'Optional. No folder is ready without it, as with CopyComplete.txt.',
    },
    {
      name: 'max_files',
      label: 'Most files',
      kind: 'number',
      hint: 'Optional. A folder is also ready when this many have arrived.',
    },
    {
      name: 'max_wait_seconds',
      label: 'Longest wait in seconds',
      kind: 'number',
      hint: 'Optional. A folder that is never quiet is ready after this long.',
    },
    { name: 'ignore', label: 'Ignore', kind: 'lines', hint: 'One glob a line, such as **/*.tmp.' },
    DEFAULTS,
    { name: 'announce_only', label: 'Only announce each folder, and package none', kind: 'flag' },
  ],
  whenNone: 'Nothing is watched. Add the prefix that an instrument uploads to.',
  onRemoval: 'Folders that are still uploading will not be packaged. Packages stay.',
  nameOf: ({ prefix }) => prefix,
  summaryOf: (watch) =>
    [
      `Depth ${watch.depth}`,
      `quiet for ${watch.quiet_seconds} s`,
      watch.sentinel && `needs ${watch.sentinel}`,
      watch.max_files && `ready at ${formatCount(watch.max_files, 'file')}`,
      watch.max_wait_seconds && `waits ${watch.max_wait_seconds} s at most`,
      watch.ignore.length > 0 && `ignores ${watch.ignore.join(', ')}`,
      watch.announce_only && 'only announces',
      ...defaultsSummary(watch.defaults),
    ]
      .filter(Boolean)
      .join(' · '),
};

export function WatchesCard(): VNode {
  return <RulesCard kind={WATCHES} />;
}
