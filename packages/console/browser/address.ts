import { useLayoutEffect, useState } from 'preact/hooks';

type Query = Readonly<Record<string, string | undefined>>;

/** A path with its query. Blank values are left out. */
export function href(path: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given)}`;
}

/** This page's address with some of its query changed. */
export function here(changes: Query): string {
  return href(location.pathname, { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
}

export function param(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** Goes back to a list as it was last seen, with its filter and page. */
export function listHref(section: string, fallback = `/${section}`): string {
  return sessionStorage.getItem(`baler-list-${section}`) ?? fallback;
}

export function rememberList(section: string): void {
  sessionStorage.setItem(`baler-list-${section}`, location.pathname + location.search);
}

export function jobHref(id: string): string {
  return `/jobs/${encodeURIComponent(id)}`;
}

export function packageHref(bucket: string, name: string, query: Query = {}): string {
  return href(`/packages/${[bucket, ...name.split('/')].map(encodeURIComponent).join('/')}`, query);
}

export function go(address: string, how: 'pushState' | 'replaceState' = 'pushState'): void {
  history[how](null, '', address);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** To the page of a job whose message may still be in the queue. */
export function followSent({ job_id }: { readonly job_id: string }): void {
  go(href(jobHref(job_id), { sent: '1' }));
}

function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const isPlain = !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
  if (!link || !isPlain || link.target || !link.getAttribute('href')?.startsWith('/')) return;
  event.preventDefault();
  // A second entry for the same address would lack what the first has kept.
  if (link.href !== location.href) go(link.href);
}

/** The segments of the path. The caller is drawn again whenever the address changes, and links do not reload. */
export function usePath(): string[] {
  const [, setAddress] = useState(location.href);
  useLayoutEffect(() => {
    const onChange = (): void => setAddress(location.href);
    addEventListener('popstate', onChange);
    addEventListener('click', followLink);
    return () => {
      removeEventListener('popstate', onChange);
      removeEventListener('click', followLink);
    };
  }, []);
  try {
    return location.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return [location.pathname];
  }
}
