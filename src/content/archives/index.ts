import { aaExplorer } from './aa-explorer.ts';
import { archiveExplorer } from './archive-explorer.ts';
import { archiveToday } from './archive-today.ts';
import type { Archive, Sighting } from './archive.ts';
import { browsertrix } from './browsertrix.ts';
import { ipfs } from './ipfs.ts';
import { perma } from './perma.ts';
import { pywb } from './pywb.ts';
import { replayWebPage } from './replayweb-page.ts';
import { waczExhibitor } from './wacz-exhibitor.ts';
import { waczLightbox } from './wacz-lightbox.ts';
import { waybackMachine } from './wayback-machine.ts';

/** Where two describe one page, the earlier is believed. */
export const ARCHIVES: Archive[] = [
  replayWebPage,
  waybackMachine,
  pywb,
  perma,
  waczExhibitor,
  browsertrix,
  archiveToday,
  waczLightbox,
  archiveExplorer,
  aaExplorer,
  ipfs,
];

const READERS = ARCHIVES.flatMap(({ elements = {} }) => Object.entries(elements));

/** Matches every element that some archive reads. */
export const ARCHIVE_ELEMENTS = READERS.map(([selector]) => selector).join();

export function sightingsAt(url: URL): Sighting[] {
  return ARCHIVES.flatMap(({ atAddress }) => atAddress?.(url) ?? []);
}

export function sightingsOf(element: Element): Sighting[] {
  return READERS.flatMap(([selector, read]) => (element.matches(selector) && read(element)) || []);
}
