import { unmodifiedAddress } from '../content/replay-address.ts';
import type { Destination } from '../messaging/destination.ts';
import type { Frame } from '../messaging/destination.ts';
import type { Capture } from '../wallet/model.ts';
import { originOf, type ScannedFrame } from './page.ts';

/** Where to check a page's file. Without an address, the user is asked for the file. */
export function checkDestination(address: string | undefined, frame?: ScannedFrame): Destination {
  const archived = address && unmodifiedAddress(address);
  const url = archived ?? address;
  const isOnlyInPage = url?.startsWith('blob:') || (archived && frame?.servedByPlayer);
  // Any other file may be huge, and a direct download is many times faster.
  return { view: 'check', url, frame: isOnlyInPage ? frameFor(url, frame) : undefined };
}

/** The page's own images need no permission when the page reads them. */
export function imageDestination(address: string | undefined, frame?: ScannedFrame): Destination {
  const destination = checkDestination(address, frame);
  return { ...destination, frame: frameFor(destination.url, frame) };
}

export function saveLinkDestination(
  address: string,
  frame: ScannedFrame | undefined,
  capture: Capture,
): Destination {
  const url = unmodifiedAddress(address) ?? address;
  return { view: 'save', url, frame: frameFor(url, frame), capture };
}

/** A frame fetches only from its own origin. */
function frameFor(url: string | undefined, frame: ScannedFrame | undefined): Frame | undefined {
  if (!frame || originOf(url) !== originOf(frame.url)) return undefined;
  const { tabId, frameId, servedByPlayer } = frame;
  return { tabId, frameId, servedByPlayer };
}
