import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { Session } from '../session.ts';
import { useAction } from '../use-action.ts';
import { Button } from './fields.tsx';
import { Icon, type IconName } from './icon.tsx';
import { Failure } from './states.tsx';
import { ThemeButton } from './theme-button.tsx';

const SECTIONS: readonly { path: string; label: string; icon: IconName }[] = [
  { path: 'packages', label: 'Packages', icon: 'box' },
  { path: 'jobs', label: 'Jobs', icon: 'pulse' },
  { path: 'new', label: 'Package a folder', icon: 'plus' },
  { path: 'settings', label: 'Settings', icon: 'sliders' },
];

export function Sidebar({ section, onSignedOut }: { section: string; onSignedOut(): void }): VNode {
  const session = useContext(Session);
  const leaving = useAction();
  const signOut = (): Promise<void> =>
    leaving.run(async () => {
      const { ok, statusText } = await fetch('/auth/sign-out', { method: 'POST' });
      if (!ok) throw new Error(statusText);
      onSignedOut();
    });
  return (
    <header class="sidebar">
      <div class="brand">
        <img src="/assets/icon.svg" alt="" width="28" height="28" /> Baler
      </div>
      <nav aria-label="Main">
        {SECTIONS.filter(({ path }) => session?.is_admin || path === 'packages').map(
          ({ path, label, icon }) => (
            <a key={path} href={`/${path}`} aria-current={path === section ? 'page' : undefined}>
              <Icon name={icon} /> {label}
            </a>
          ),
        )}
      </nav>
      {session?.user && (
        <div class="account">
          <span class="quiet small">{session.user}</span>
          <Button isBusy={leaving.isBusy} onClick={signOut}>
            Sign out
          </Button>
          <Failure title="You are still signed in" problem={leaving.problem} />
        </div>
      )}
      <div class="sidebar-foot">
        <div class="stack-name">
          <span class="quiet">Stack</span> <strong>{session?.name}</strong>
        </div>
        <ThemeButton />
      </div>
    </header>
  );
}
