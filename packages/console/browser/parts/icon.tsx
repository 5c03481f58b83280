import type { VNode } from 'preact';

const RING = 'M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18';

const PATHS = {
  alert: 'M12 4 2.5 20h19zM12 10v4.5M12 17.3v.2',
  box: 'M12 3 4 7.5v9L12 21l8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  clock: `${RING}M12 7.5V12l3 2`,
  copy: 'M9 9h11v11H9zM15 5V4H4v11h1',
  cross: `${RING}M9 9l6 6M15 9l-6 6`,
  done: `${RING}M8 12.5l3 3 5-6`,
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
  equal: `${RING}M8.5 10h7M8.5 14h7`,
  file: 'M6 3h8l5 5v13H6zM14 3v5h5',
  folder: 'M3 5h6l2 3h10v11H3z',
  info: `${RING}M12 11v5M12 7.8V8`,
  minus: `${RING}M8 12h8`,
  next: 'm9 6 6 6-6 6',
  plus: 'M4 4h16v16H4zM12 8.5v7M8.5 12h7',
  pulse: 'M3 12h4l3-7 4 14 3-7h4',
  retry: 'M19.5 12a7.5 7.5 0 1 1-2.5-5.6L19.5 9M19.5 4v5h-5',
  search: 'M11 4a7 7 0 1 0 0 14a7 7 0 0 0 0-14M16 16l4.5 4.5',
  shield: 'M12 3 5 6v6c0 4 3 7.5 7 9 4-1.5 7-5 7-9V6zM9 12l2.2 2.2L15 10',
  sliders: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5',
  spinner: 'M21 12a9 9 0 1 1-9-9',
  tag: 'M4 4h7l9 9-7 7-9-9zM8.5 8.4v.2',
  theme: `${RING}M12 3v18M12 8h8M12 12h9M12 16h8`,
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
