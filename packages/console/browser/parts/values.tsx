import type { CheckProgress } from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store/quantities';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';

const COPIED_MS = 1500;
const SHORT_HASH_CHARS = 12;
const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });
const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export function shortHash(topHash: string): string {
  return topHash.slice(0, SHORT_HASH_CHARS);
}

export function fullTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function Ago({ time }: { time: string }): VNode {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, unitSeconds]) => Math.abs(seconds) >= unitSeconds) ?? [];
  const text = unit && size ? relative.format(Math.trunc(seconds / size), unit) : 'just now';
  return (
    <time dateTime={time} title={fullTime(time)}>
      {text}
    </time>
  );
}

export function ProgressBar({ label, of }: { label: string; of: CheckProgress | undefined }): VNode {
  if (!of)
    return (
      <div class="progress">
        <progress aria-label={label} />
      </div>
    );
  const [value, max] = of.bytes_total > 0 ? [of.bytes_done, of.bytes_total] : [of.files_done, of.files_total];
  return (
    <div class="progress">
      <progress aria-label={label} value={value} max={max || 1} />
      <span class="quiet small">
        {of.files_done.toLocaleString('en-US')} of {formatCount(of.files_total, 'file')} ·{' '}
        {formatBytes(of.bytes_done)} of {formatBytes(of.bytes_total)}
      </span>
    </div>
  );
}

/** Text with a button that copies it exactly. A command keeps its lines, and scrolls. */
export function Copyable({
  label,
  text,
  isCommand,
}: {
  label: string;
  text: string;
  isCommand?: boolean;
}): VNode {
  const [isCopied, setCopied] = useState(false);
  const block = useRef<HTMLPreElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
      setTimeout(() => setCopied(false), COPIED_MS);
    } catch {
      if (block.current) getSelection()?.selectAllChildren(block.current);
    }
  };
  return (
    <figure class="copyable" aria-label={label}>
      <figcaption>{label}</figcaption>
      <div>
        <pre ref={block} class={isCommand ? 'command' : undefined} tabIndex={isCommand ? 0 : undefined}>
          {text}
        </pre>
        <button type="button" class="icon-button" aria-label={`Copy ${label}`} title="Copy" onClick={copy}>
          <Icon name={isCopied ? 'check' : 'copy'} />
        </button>
        <span class="unseen" aria-live="polite">
          {isCopied && 'Copied'}
        </span>
      </div>
    </figure>
  );
}
