import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const FENCED_CODE = /^ *```[^]*?^ *```/gm;
const INLINE_CODE = /`[^`\n]*`/g;
const HEADING = /^#+ +(.*)$/gm;
/** The target of an inline link or an image, or of a link's definition. */
const TARGET = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)/gm;
const ADDRESS = /^[a-z]+:/;

/** The relative links of a Markdown file that lead to no file, or to no heading. */
export function brokenLinksIn(page: string): string[] {
  return [...proseOf(page).replace(INLINE_CODE, '').matchAll(TARGET)]
    .map(([, inline, defined]) => inline ?? defined)
    .filter((target) => !ADDRESS.test(target) && !resolves(target, page));
}

function resolves(target: string, page: string): boolean {
  const [path, anchor] = target.split('#').map(decodeURIComponent);
  const file = path ? resolve(dirname(page), path) : page;
  return existsSync(file) && (anchor === undefined || !file.endsWith('.md') || anchorsOf(file).includes(anchor));
}

/** As GitHub makes them. A heading that comes again gets a number. */
function anchorsOf(page: string): string[] {
  const names = [...proseOf(page).matchAll(HEADING)].map(([, heading]) =>
    heading
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}

function proseOf(page: string): string {
  return readFileSync(page, 'utf8').replace(FENCED_CODE, '');
}
