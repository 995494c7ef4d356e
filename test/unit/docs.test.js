import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

const PAGES = readdirSync('docs', { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

/** The page's relative links and pictures, each as a path from the root and an anchor. */
function linksOf(page) {
  return Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), (link) => ({
    page,
    path: link[1] ? join(dirname(page), link[1]) : page,
    anchor: link[2],
  }));
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.+)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test('every relative link and anchor in the manual resolves', () => {
  const resolves = ({ path, anchor }) =>
    existsSync(path) && (anchor === undefined || anchorsOf(path).includes(anchor));
  const links = ['README.md', ...PAGES].flatMap(linksOf);
  assert.deepEqual(
    links.filter((link) => !resolves(link)),
    [],
  );
});

test('the manual shows every picture', () => {
  const shown = ['README.md', ...PAGES].flatMap(linksOf).map(({ path }) => path);
  const pictures = readdirSync('docs/images').map((name) => join('docs/images', name));
  assert.deepEqual(
    pictures.filter((path) => !shown.includes(path)),
    [],
  );
});

test('the README links to every page of the manual', () => {
  const linked = linksOf('README.md').map(({ path }) => path);
  assert.deepEqual(
    PAGES.filter((page) => !linked.includes(page)),
    [],
  );
});
