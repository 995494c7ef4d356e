import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../../base/bytes.ts';
import type { Value } from '../../verdict.ts';
import type { Kept } from './kept.ts';
import { type Manifest, type Page, PAGES_PATH, readPages } from './manifest.ts';

const MAX_CLAIMED_PAGES = 1000;

/** Anyone can put a list beside a signed manifest, so it counts only with the hash listed there. */
function coveredPages({ pages }: Kept, { resources }: Manifest): Page[] | undefined {
  const listed = resources.filter(({ path }) => path === PAGES_PATH);
  if (!pages || listed.length === 0) return undefined;
  const hash = toHex(sha256(pages));
  return listed.every((one) => one.sha256 === hash) ? readPages(pages) : undefined;
}

/** What the manifest says of the capture, by attribute. */
export function attributesOf(kept: Kept, manifest: Manifest): Record<string, Value | undefined> {
  const { mainPageUrl, mainPageDate } = manifest;
  const covered = coveredPages(kept, manifest);
  const main: Page[] = mainPageUrl ? [{ url: mainPageUrl, ts: mainPageDate }] : [];
  const pages = covered?.length ? covered : main;
  const listed = pages.slice(0, MAX_CLAIMED_PAGES).map(({ url, title, ts }) => ({
    url,
    ...(title && { title }),
    ...(ts && { captured_at: ts }),
  }));
  return {
    title: manifest.title || pages[0]?.title,
    description: manifest.description,
    captured_at: pages[0]?.ts ?? manifest.created,
    captured_with: manifest.software,
    pages: listed.length > 0 ? listed : undefined,
    page_count: covered?.length,
  };
}
