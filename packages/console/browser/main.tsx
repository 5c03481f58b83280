import type { StackInfo } from '@baler/console/api-types';
import { render, type VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { usePath } from './address.ts';
import { ANSWERED, IS_HOSTED } from './api.ts';
import { FolderPage } from './folder/folder-page.tsx';
import { JobPage } from './jobs/job-page.tsx';
import { JobsPage } from './jobs/jobs-page.tsx';
import { keepFocus } from './keep-focus.ts';
import { PackagePage } from './packages/package-page.tsx';
import { PackagesPage } from './packages/packages-page.tsx';
import { Card, Page } from './parts/layout.tsx';
import { Sidebar } from './parts/sidebar.tsx';
import { Empty, Loaded, Notice } from './parts/states.tsx';
import { Session } from './session.ts';
import { SettingsPage } from './settings/settings-page.tsx';
import { findToken, token } from './token.ts';
import { useResource } from './use-resource.ts';

function App(): VNode {
  const [isKnown, setKnown] = useState(IS_HOSTED || token() !== null);
  const [hasSignedOut, setSignedOut] = useState(false);
  useLayoutEffect(
    () => addEventListener(ANSWERED, (event) => setKnown(event instanceof CustomEvent && event.detail)),
    [],
  );
  if (hasSignedOut) return <SignedOut />;
  if (!isKnown && !IS_HOSTED) return <Locked />;
  return <Console isKnown={isKnown} onSignedOut={() => setSignedOut(true)} />;
}

function Console({ isKnown, onSignedOut }: { isKnown: boolean; onSignedOut(): void }): VNode {
  const [section = IS_HOSTED ? 'packages' : 'settings', ...rest] = usePath();
  const session = useResource<StackInfo>('/stack');
  return (
    <Session.Provider value={session.value}>
      <div class="frame">
        <a class="skip button" href="#content">
          Skip to content
        </a>
        <Sidebar section={section} onSignedOut={onSignedOut} />
        <main id="content" key={location.pathname}>
          {!isKnown && (
            <Notice tone="warn" title="Your sign-in has ended">
              <p>
                <a href="/" target="_blank" rel="noopener">
                  Sign in again in a new tab
                </a>
                , and what you have typed here stays.
              </p>
            </Notice>
          )}
          <Loaded what="the console" from={session}>
            {({ is_admin }) => pageAt(section, rest, is_admin)}
          </Loaded>
        </main>
      </div>
    </Session.Provider>
  );
}

function pageAt(section: string, [first, ...rest]: readonly string[], isAdmin: boolean): VNode {
  if (section === 'packages')
    return first && rest.length > 0 ? (
      <PackagePage bucket={first} name={rest.join('/')} />
    ) : (
      <PackagesPage bucket={first} />
    );
  if (isAdmin && section === 'settings') return <SettingsPage />;
  if (isAdmin && section === 'new') return <FolderPage />;
  if (isAdmin && section === 'jobs') return first === undefined ? <JobsPage /> : <JobPage id={first} />;
  return (
    <Page title="Page not found">
      <Card>
        <Empty
          icon="search"
          title={`There is nothing at this address${isAdmin ? '' : ', or it is for administrators'}`}
        >
          <a href="/packages">Go to the packages</a>
        </Empty>
      </Card>
    </Page>
  );
}

function SignedOut(): VNode {
  return (
    <main class="locked">
      <h1>You are signed out</h1>
      <a class="button primary" href="/">
        Sign in
      </a>
    </main>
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

if (!IS_HOSTED) await findToken();
const root = document.getElementById('app');
if (root) {
  keepFocus(root);
  render(<App />, root);
}
