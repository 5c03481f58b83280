import { convert, type HtmlToTextOptions } from 'html-to-text';
import { Marked } from 'marked';

/** Signs that text was written to be rendered. "p<0.05" and "<sample>_R1" are not among them. */
const MARKUP =
  /<\/(?:a|b|i|p|u|em|strong|su[bp]|span|div|h[1-6]|[ou]l|li|table|code|pre)>|<(?:br|hr|p) ?\/?>|<img\s|&(?:amp|lt|gt|quot|nbsp|#\d+);|\[!\[/i;

const TAGS =
  'a|b|i|p|u|em|strong|su[bp]|span|div|h[1-6r]|[ou]l|li|t(?:able|head|body|[rdh])|code|pre|br|img|picture|source|details|summary|blockquote|script|style';
/** A "<" that opens no tag, as in "<sample>_R1" or "a<b and c>d". */
const PLAIN_BRACKET = new RegExp(`<(?!/?(?:${TAGS})(?:\\s*/?>|\\s+[\\w-]+\\s*=)|!--)`, 'gi');

const markdown = new Marked({
  // Indented lines are far more often nested HTML than code.
  tokenizer: { code: () => undefined },
  renderer: { html: ({ text }) => text.replace(PLAIN_BRACKET, '&lt;') },
});

const AS_TEXT: HtmlToTextOptions = {
  wordwrap: false,
  limits: { maxDepth: 100, ellipsis: '…' },
  selectors: [
    { selector: 'a', options: { ignoreHref: true } },
    ...['img', 'hr'].map((selector) => ({ selector, format: 'skip' })),
    ...['h1', 'h2', 'h3', 'h4', 'h5', 'h6', 'blockquote'].map((selector) => ({
      selector,
      format: 'paragraph',
    })),
    ...['td', 'th'].map((selector) => ({ selector, format: 'block' })),
  ],
};

export function hasMarkup(text: string): boolean {
  return MARKUP.test(text);
}

/** The words without tags, images or badges. nf-core gives its whole README, which mixes HTML and Markdown. */
export function withoutMarkup(text: string): string {
  return convert(asHtml(text), AS_TEXT)
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

function asHtml(text: string): string {
  try {
    return markdown.parse(text, { async: false });
  } catch (error) {
    // Quotes or lists nested thousands deep exhaust the stack, and a description must not fail a job.
    if (error instanceof RangeError) return text;
    throw error;
  }
}
