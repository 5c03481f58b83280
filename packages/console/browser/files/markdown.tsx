import type { FileView } from '@baler/console/api-types';
import DOMPurify from 'dompurify';
import { Marked } from 'marked';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { href } from '../address.ts';
import { call } from '../api.ts';
import { keyHref } from './file-tree.tsx';

const MAX_IMAGES = 20;
/** Stands for the package while a relative link is resolved. */
const PACKAGE_SCHEME = 'package:';
const PLAIN_MARKUP = {
  ALLOWED_TAGS:
    'a b blockquote br code del em h1 h2 h3 h4 h5 h6 hr i img li ol p pre strong sub sup table tbody td th thead tr ul'.split(
      ' ',
    ),
  ALLOWED_ATTR: ['alt', 'href', 'src', 'start'],
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
  RETURN_DOM_FRAGMENT: true as const,
};

/** Its headings rank below those of the page and the card. */
const parser = new Marked({
  walkTokens(token) {
    if (token.type === 'heading') token.depth = Math.min(6, token.depth + 2);
  },
  renderer: { checkbox: ({ checked }) => (checked ? '☑ ' : '☐ ') },
});

export function Markdown({ uri, path, text }: { uri: string; path: string; text: string }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const markup =
      DOMPurify.sanitize(parser.parse(text, { async: false }), PLAIN_MARKUP) ?? new DocumentFragment();
    for (const link of markup.querySelectorAll('a[href]')) {
      const key = keyOf(link.getAttribute('href'), path);
      // No heading here has an id to go to.
      if (key === path) link.replaceWith(...link.childNodes);
      else if (key !== undefined) link.setAttribute('href', keyHref(key));
      else Object.assign(link, { target: '_blank', rel: 'noopener noreferrer' });
    }
    // An image from elsewhere would tell its host who is reading, so only the package's own are shown.
    const images = [...markup.querySelectorAll('img')].flatMap((image) => {
      const key = keyOf(image.getAttribute('src'), path);
      const standIn = Object.assign(document.createElement('span'), { textContent: image.alt });
      image.replaceWith(standIn);
      return key === undefined ? [] : { key, standIn };
    });
    holder.current?.replaceChildren(markup);
    const stopped = new AbortController();
    for (const { key, standIn } of images.slice(0, MAX_IMAGES)) {
      call<FileView>(href('/package/file/view', { uri, key }), undefined, stopped.signal).then(
        (view) =>
          view.kind === 'image' &&
          standIn.replaceWith(Object.assign(new Image(), { src: view.url, alt: standIn.textContent })),
        () => standIn.append(` (${key} cannot be shown)`),
      );
    }
    return () => stopped.abort();
  }, [uri, path, text]);
  return <div class="card-body prose" ref={holder} />;
}

/** The logical key that a link in the file `from` means. Undefined for one that leads out of the package. */
function keyOf(link: string | null, from: string): string | undefined {
  try {
    const { protocol, host, pathname } = new URL(
      link ?? '',
      `${PACKAGE_SCHEME}/${from.split('/').map(encodeURIComponent).join('/')}`,
    );
    return protocol === PACKAGE_SCHEME && !host ? decodeURIComponent(pathname.slice(1)) : undefined;
  } catch {
    return undefined;
  }
}
