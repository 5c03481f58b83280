import type { StackInfo } from '@baler/console/api-types';
import { render, type VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { usePath } from './address.ts';
import { LOCKED_OUT } from './api.ts';
import { FolderPage } from './folder/folder-page.tsx';
import { JobPage } from './jobs/job-page.tsx';
import { JobsPage } from './jobs/jobs-page.tsx';
import { PackagePage } from './packages/package-page.tsx';
import { PackagesPage } from './packages/packages-page.tsx';
import { Icon, type IconName } from './parts/icon.tsx';
import { Card, Page } from './parts/layout.tsx';
import { Empty } from './parts/states.tsx';
import { ThemeButton } from './parts/theme-button.tsx';
import { SettingsPage } from './settings/settings-page.tsx';
import { findToken, token } from './token.ts';
import { useResource } from './use-resource.ts';

const SECTIONS: readonly { path: string; label: string; icon: IconName }[] = [
  { path: 'jobs', label: 'Jobs', icon: 'pulse' },
  { path: 'packages', label: 'Packages', icon: 'box' },
  { path: 'new', label: 'Package a folder', icon: 'plus' },
  { path: 'settings', label: 'Settings', icon: 'sliders' },
];

function App(): VNode {
  const [isLocked, setLocked] = useState(token() === null);
  useLayoutEffect(() => addEventListener(LOCKED_OUT, () => setLocked(true)), []);
  return isLocked ? <Locked /> : <Console />;
}

function Console(): VNode {
  const [section = 'settings', ...rest] = usePath();
  const stack = useResource<StackInfo>('/stack').value;
  return (
    <div class="frame">
      <a class="skip button" href="#content">
        Skip to content
      </a>
      <header class="sidebar">
        <div class="brand">
          <img src="/assets/icon.svg" alt="" width="28" height="28" /> Baler
        </div>
        <nav aria-label="Main">
          {SECTIONS.map(({ path, label, icon }) => (
            <a key={path} href={`/${path}`} aria-current={path === section ? 'page' : undefined}>
              <Icon name={icon} /> {label}
            </a>
          ))}
        </nav>
        <div class="sidebar-foot">
          <div class="stack-name">
            <span class="quiet">Stack</span> <strong>{stack?.name}</strong>
          </div>
          <ThemeButton />
        </div>
      </header>
      <main id="content" key={location.pathname}>
        {pageAt(section, rest)}
      </main>
    </div>
  );
}

function pageAt(section: string, [first, ...rest]: readonly string[]): VNode {
  if (section === 'settings') return <SettingsPage />;
  if (section === 'new') return <FolderPage />;
  if (section === 'jobs') return first === undefined ? <JobsPage /> : <JobPage id={first} />;
  if (section === 'packages') {
    return first && rest.length > 0 ? (
      <PackagePage bucket={first} name={rest.join('/')} />
    ) : (
      <PackagesPage bucket={first} />
    );
  }
  return (
    <Page title="Page not found">
      <Card>
        <Empty icon="search" title="There is nothing at this address">
          <a href="/jobs">Go to the jobs</a>
        </Empty>
      </Card>
    </Page>
  );
}

function Locked(): VNode {
  return (
    <main class="locked">
      <img src="/assets/icon.svg" alt="" width="48" height="48" />
      <h1>This tab needs the console’s link</h1>
      <p class="quiet">
        Open the whole link that <code>baler console</code> or <code>baler local</code> printed, including the
        part after the #. It changes each time Baler starts.
      </p>
    </main>
  );
}

await findToken();
const root = document.getElementById('app');
if (root) render(<App />, root);
