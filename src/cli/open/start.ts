import { mkdir } from 'node:fs/promises';
import { startChromium } from './chromium.ts';
import { type Family, findBrowser } from './find-browser.ts';
import { startFirefox } from './firefox.ts';
import { builtPath } from './places.ts';
import type { Running } from './process.ts';

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return ['darwin', 'win32'].includes(process.platform) || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/**
 * Starts a browser with the wallet for a person to use. No automation library is involved: those
 * turn off the browser's protections, and tell every site that the browser is a robot.
 */
export async function startBrowser(
  family: Family,
  profile: string,
  urls: string[] = [],
): Promise<Running> {
  const launch = { program: findBrowser(family), extension: builtPath(family), profile, urls };
  await mkdir(profile, { recursive: true, mode: 0o700 });
  return family === 'firefox' ? startFirefox(launch) : startChromium(launch);
}
