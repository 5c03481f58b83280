import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { go, here, param } from '../address.ts';
import { Icon, type IconName } from './icon.tsx';

const TYPING_PAUSE_MS = 400;

export interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly hint?: string;
  readonly initial?: string | number | undefined;
  readonly placeholder?: string;
  readonly required?: boolean;
  /** Makes it a text area. */
  readonly rows?: number;
  readonly isNumber?: boolean;
  readonly isCode?: boolean;
}

export function Field({ label, hint, initial, rows, isNumber, isCode, ...attributes }: FieldProps): VNode {
  const id = useId();
  const shared = {
    ...attributes,
    id,
    class: isCode ? 'mono' : undefined,
    defaultValue: String(initial ?? ''),
    spellcheck: false,
    'aria-describedby': hint && `${id}-hint`,
  };
  const input = isNumber ? (
    <input {...shared} type="number" min={0} />
  ) : (
    <input {...shared} type="text" autocomplete="off" />
  );
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? <textarea {...shared} rows={rows} /> : input}
      {hint && (
        <p class="quiet small" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

export function Checkbox(props: { name: string; initial: boolean; children: ComponentChildren }): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" name={props.name} defaultChecked={props.initial} /> {props.children}
    </label>
  );
}

/** What was typed into each text field, by name. A checkbox is there only when it is ticked. */
function typedInto(form: HTMLFormElement): Record<string, string> {
  return Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
}

export function linesOf(text = ''): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** Stays focusable while it is busy, so that the keyboard does not lose its place. */
export function Button(props: {
  isPrimary?: boolean;
  isBusy?: boolean;
  icon?: IconName;
  /** Without this it submits its form. */
  onClick?: () => unknown;
  children: ComponentChildren;
}): VNode {
  const icon = props.isBusy ? 'spinner' : props.icon;
  return (
    <button
      type={props.onClick ? 'button' : 'submit'}
      class={props.isPrimary ? 'button primary' : 'button'}
      aria-disabled={props.isBusy}
      onClick={props.onClick}
    >
      {icon && <Icon name={icon} />}
      {props.children}
    </button>
  );
}

/** Calls `onSubmit` with what was typed, and loads no page. */
export function Form(props: {
  class: string;
  onSubmit(typed: Record<string, string>): unknown;
  onInput?(typed: Record<string, string>): unknown;
  /** For a form that a button has just opened. */
  takesFocus?: boolean;
  children: ComponentChildren;
}): VNode {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (props.takesFocus) form.current?.querySelector<HTMLElement>('input, textarea')?.focus();
  }, [props.takesFocus]);
  return (
    <form
      ref={form}
      class={props.class}
      onInput={(event) => props.onInput?.(typedInto(event.currentTarget))}
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit(typedInto(event.currentTarget));
      }}
    >
      {props.children}
    </form>
  );
}

/** Keeps its text in the query parameter `name`, and returns to the first page when that changes. */
export function Search({ name, label }: { name: string; label: string }): VNode {
  const applied = param(name) ?? '';
  const [text, setText] = useState(applied);
  const timer = useRef<number | undefined>(undefined);
  useLayoutEffect(() => setText(applied), [applied]);
  useEffect(() => () => clearTimeout(timer.current), []);
  const type = (typed: string): void => {
    setText(typed);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(
      () => go(here({ [name]: typed, cursor: undefined }), 'replaceState'),
      TYPING_PAUSE_MS,
    );
  };
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
      />
    </div>
  );
}
