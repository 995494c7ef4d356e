/*
 * Chromium's extension messages are JSON, so bytes in them are copied a dozen times. A page can
 * also post to its service worker directly, but is not told if that stops. So a large input goes
 * ahead as a parcel, and the message that names it reports the outcome as any other does.
 */

/** A parcel and its message fail to meet only when the worker was stopped between the two. */
const WAIT_MS = 15_000;

interface Parcel {
  id: string;
  input: unknown;
}

const slots = new Map<string, PromiseWithResolvers<Parcel | undefined>>();

/** False in Firefox, whose worker is a page, and in a content script, whose service worker is the site's. */
export function canPostParcels(): boolean {
  return location.protocol === 'chrome-extension:';
}

/** Returns the parcel's id. */
export async function postParcel(input: unknown, transfer: Transferable[]): Promise<string> {
  const parcel: Parcel = { id: crypto.randomUUID(), input };
  (await navigator.serviceWorker.getRegistration())?.active?.postMessage(parcel, transfer);
  return parcel.id;
}

/** Only the extension's own pages can post to its worker. */
export function receiveParcels(): void {
  if (!canPostParcels()) return;
  addEventListener('message', ({ data }: MessageEvent<Parcel>) => slotFor(data.id).resolve(data));
}

/** Gives nothing if the parcel does not come. */
export async function takeParcel(id: string): Promise<Parcel | undefined> {
  const parcel = await slotFor(id).promise;
  slots.delete(id);
  return parcel;
}

function slotFor(id: string): PromiseWithResolvers<Parcel | undefined> {
  const slot = slots.get(id) ?? Promise.withResolvers();
  if (!slots.has(id)) setTimeout(giveUpOn, WAIT_MS, id);
  slots.set(id, slot);
  return slot;
}

function giveUpOn(id: string): void {
  slots.get(id)?.resolve(undefined);
  slots.delete(id);
}
