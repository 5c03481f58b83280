import { readFileSync } from 'node:fs';

export function docPage(name: string): string {
  return readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');
}

/** What the first block of code in that language holds, of the page or from one of its headings on. */
export function firstBlock(name: string, language: string, heading = ''): string {
  const page = docPage(name);
  return page
    .slice(page.indexOf(`# ${heading}`))
    .split(`\`\`\`${language}\n`)[1]
    .split('\n```')[0];
}
