/* global document, scrollX, scrollY */
import { mkdir, writeFile } from 'node:fs/promises';
import { reveal, until } from '../../test/support/page.js';
import { withPalette } from './palette.js';

const FOLDER = 'docs/images';

/** Runs in the page: from the top of `from` to `below` under the last `to`, as wide as `from`. */
function frame({ from, to, below }) {
  const { x, y, width } = document.querySelector(from).getBoundingClientRect();
  const last = [...document.querySelectorAll(to)].findLast((node) => node.checkVisibility());
  const height = last.getBoundingClientRect().bottom + below - y;
  return { x: x + scrollX, y: y + scrollY, width, height };
}

/** Writes a part of the page, in the light scheme, to the manual's picture of this name. */
export async function photograph(page, name, { from = 'html', to = from, below = 0 } = {}) {
  await reveal(page);
  await page.emulateMediaFeatures([
    { name: 'prefers-color-scheme', value: 'light' },
    { name: 'prefers-reduced-motion', value: 'reduce' },
  ]);
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement?.blur());
  let last;
  const settled = await until(async () => {
    const clip = await page.evaluate(frame, { from, to, below });
    const [before, now] = [last, await page.screenshot({ clip, captureBeyondViewport: false })];
    last = now;
    return before && Buffer.compare(before, now) === 0 && now;
  }, `${name} to stand still`);

  const [path, png] = [`${FOLDER}/${name}.png`, withPalette(settled)];
  await mkdir(FOLDER, { recursive: true });
  await writeFile(path, png);
  console.log(`${path}  ${Math.round(png.length / 1000)} kB`);
}
