import browser from 'webextension-polyfill';
import { fileNameOf } from '../base/file-name.ts';
import { PAGE_LIMITS } from '../content/findings.ts';
import { t } from '../i18n/text.ts';
import type { Frame } from '../messaging/destination.ts';
import { imageDestination } from './destinations.ts';
import { type Found, type ScannedFrame, uniqueBy } from './page.ts';

/** A picture narrower than this is an icon or a tracker. */
const MIN_WIDTH = 48;
const MAX_PER_FRAME = 1000;
/** The page chose the address, and a `*` in its host would widen the permission. */
const OTHER_HOST = /^https?:\/\/[\w.:[\]-]+\//;

/** A picture, video or recording that a page shows. */
export type PageMedia = Found<{
  url: string;
  name: string;
  /** The frame that can read it. Absent for one on another host. */
  through?: Frame;
}>;

/** Reads addresses from the page, and fetches nothing. In a replay, they are those of the archived bytes. */
export async function listMedia(frames: ScannedFrame[]): Promise<PageMedia[]> {
  const lists = await Promise.all(
    frames.map(async (frame) =>
      (await addressesIn(frame)).flatMap((address): PageMedia | [] => {
        const { url = address, frame: through } = imageDestination(address, frame);
        if (!through && !OTHER_HOST.test(url)) return [];
        return { url, name: fileNameOf(new URL(url)) || t('checkUnnamed'), through, frame };
      }),
    ),
  );
  return uniqueBy(lists.flat(), ({ url }) => url);
}

async function addressesIn({ tabId, frameId, loadedAt }: ScannedFrame): Promise<string[]> {
  const replies = await browser.scripting
    .executeScript({
      target: { tabId, frameIds: [frameId] },
      func: (scannedAt: number, minWidth: number, maxLength: number, maxCount: number) =>
        performance.timeOrigin !== scannedAt
          ? []
          : [...document.querySelectorAll<HTMLImageElement | HTMLMediaElement>('img, video, audio')]
              .filter(
                (one) =>
                  !('naturalWidth' in one && one.naturalWidth > 0 && one.naturalWidth < minWidth),
              )
              .map((one) => one.currentSrc || one.src)
              .filter(({ length }) => length > 0 && length <= maxLength)
              .slice(0, maxCount),
      args: [loadedAt, MIN_WIDTH, PAGE_LIMITS.addressCharacters, MAX_PER_FRAME],
      injectImmediately: true,
    })
    // A frame may go away while the others are read.
    .catch(() => []);
  return (replies[0]?.result as string[] | undefined) ?? [];
}
