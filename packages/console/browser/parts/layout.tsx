import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { here, param } from '../address.ts';
import { Icon } from './icon.tsx';

export interface Link {
  readonly label: string;
  readonly href: string;
}

interface Framing {
  readonly lead?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

let isFirstPage = true;

export function Page(
  props: Framing & { title: string; trail?: readonly Link[]; badge?: ComponentChildren },
): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${props.title} · Baler`;
  }, [props.title]);
  // No document loads, so this is what tells a screen reader that the page has changed.
  useEffect(() => {
    if (!isFirstPage) {
      heading.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    isFirstPage = false;
  }, []);
  return (
    <>
      <div class="page-head">
        <div>
          {props.trail && <Trail label="Breadcrumb" links={props.trail} />}
          <div class="row">
            <h1 ref={heading} tabIndex={-1}>
              {props.title}
            </h1>
            {props.badge}
          </div>
          {props.lead && <p class="quiet lead">{props.lead}</p>}
        </div>
        {props.actions && <div class="row">{props.actions}</div>}
      </div>
      {props.children}
    </>
  );
}

export function Trail({ label, links }: { label: string; links: readonly Link[] }): VNode {
  return (
    <nav class="trail" aria-label={label}>
      {links.map((link) => (
        <a key={link.href} href={link.href}>
          {link.label}
        </a>
      ))}
    </nav>
  );
}

export function Card({ title, lead, actions, children }: Framing & { title?: string }): VNode {
  return (
    <section class="card" tabIndex={-1}>
      {title && (
        <div class="card-head">
          <div>
            <h2>{title}</h2>
            {lead && <p class="quiet">{lead}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** Keeps something long or wide from pushing the rest of the page away. The keyboard can scroll it too. */
export function Scrolling(props: { label: string; isTall?: boolean; children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls only what can take the focus.
    <section class={props.isTall ? 'scrolling tall' : 'scrolling'} aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}

/** Labelled values. Those that are missing are left out. */
export function Facts({ of }: { of: Readonly<Record<string, ComponentChildren>> }): VNode {
  const known = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Links, of which one is current. */
export function Choices(props: {
  label: string;
  look: 'tabs' | 'segments';
  current: string;
  options: Readonly<Record<string, string>>;
  hrefOf(value: string): string;
}): VNode {
  return (
    <nav class={props.look} aria-label={props.label}>
      {Object.entries(props.options).map(([value, label]) => (
        <a key={value} href={props.hrefOf(value)} aria-current={value === props.current}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** The cursor lives in the address, so a page survives a reload and Back goes to the one before. */
export function Pager({ next }: { next: string | undefined }): VNode | null {
  const isFirst = param('cursor') === undefined;
  if (isFirst && next === undefined) return null;
  return (
    <nav class="pager" aria-label="Pages">
      {!isFirst && (
        <a class="button" href={here({ cursor: undefined })}>
          First page
        </a>
      )}
      {next !== undefined && (
        <a class="button" href={here({ cursor: next })}>
          Next page <Icon name="next" />
        </a>
      )}
    </nav>
  );
}
