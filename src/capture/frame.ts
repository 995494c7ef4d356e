import browser from 'webextension-polyfill';
import { fromBase64 } from '../base/bytes.ts';
import type { Fetch } from '../base/download.ts';
import { CodedError } from '../base/errors.ts';
import { isMap } from '../base/json.ts';
import type { Findings } from '../content/findings.ts';
import type { Handover, Scanner } from '../content/scanner.ts';
import { t } from '../i18n/text.ts';
import type { Frame } from '../messaging/destination.ts';

/** Starts the scanner in one frame, or in all that the wallet may read. Returns their ids. */
export async function startScanner(tabId: number, frameId?: number): Promise<number[]> {
  const results = await browser.scripting.executeScript({
    target: { tabId, ...(frameId === undefined ? { allFrames: true } : { frameIds: [frameId] }) },
    files: ['/content/scan.js'],
    // Otherwise one frame that never finishes loading would hold up the rest.
    injectImmediately: true,
  });
  return results.map((result) => result.frameId).sort((a, b) => a - b);
}

export async function scanFrame(frame: Frame): Promise<Findings> {
  return (await responseOf(frame, await askFrame(frame, 'scan')).json()) as Findings;
}

/** Whether the frame has gone on from the document that was scanned, or is about to. */
export async function hasLeft(frame: Frame, loadedAt: number): Promise<boolean> {
  return !(await askFrame(frame, 'isStillAt', loadedAt).catch(() => false));
}

/** Calls a method of the frame's scanner. */
export async function askFrame<Name extends keyof Scanner>(
  { tabId, frameId }: Frame,
  name: Name,
  ...input: Parameters<Scanner[Name]>
): Promise<Awaited<ReturnType<Scanner[Name]>>> {
  const [reply] = await browser.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    func: async (method: Name, values: unknown[]): Promise<unknown> => {
      try {
        return await Reflect.apply((scanner as Scanner)[method], scanner, values);
      } catch {
        // Left uncaught, it would be written to the page's console.
        return null;
      }
    },
    args: [name, input],
    injectImmediately: true,
  });
  if ((reply?.result ?? null) === null) throw new CodedError('frame-failed', t('pageFrameFailed'));
  return reply?.result as Awaited<ReturnType<Scanner[Name]>>;
}

/** A `fetch` that the frame makes, so that the server sees the page and nothing of the wallet. */
export function fetchInFrame(frame: Frame, { anyOrigin = false, maxBytes = Infinity } = {}): Fetch {
  return async (url, init) => {
    init?.signal?.throwIfAborted();
    const isArchived = frame.servedByPlayer && url.startsWith('http');
    const copy = isArchived
      ? await copyThroughPlayer(frame, url, maxBytes)
      : { url, isCutOff: false };
    if ('status' in copy) return new Response(null, copy);
    const handover = await askFrame(frame, 'open', copy.url, anyOrigin);
    const close = (): void => void askFrame(frame, 'close', handover.id).catch(() => {});
    if (init?.signal?.aborted) close();
    init?.signal?.addEventListener('abort', close);
    return responseOf(frame, handover, copy.isCutOff);
  };
}

function responseOf(frame: Frame, { id, status, headers }: Handover, isCutOff = false): Response {
  let isSpent = false;
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(stream) {
        if (isSpent) throw new CodedError('frame-failed', t('pageFrameFailed'));
        const { part, isLast } = await askFrame(frame, 'pull', id);
        stream.enqueue(fromBase64(part));
        isSpent = isLast;
        if (isLast && !isCutOff) stream.close();
      },
    },
    // A failure would discard a part that was waiting in the queue.
    { highWaterMark: 0 },
  );
  return new Response(status === 200 ? body : null, { status, headers });
}

/**
 * Only the page's own world reaches its service worker; from anywhere else, the archived address
 * would go to the host. So the page copies the file to a blob, up to just past the limit.
 */
async function copyThroughPlayer(
  { tabId, frameId }: Frame,
  url: string,
  maxBytes: number,
): Promise<{ url: string; isCutOff: boolean } | { status: number }> {
  const [reply] = await browser.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    world: 'MAIN',
    func: async (address: string, limit: number): Promise<unknown> => {
      // eslint-disable-next-line no-restricted-globals -- This runs in the page, as the page.
      const { ok, status, headers, body } = await fetch(address);
      if (!ok || !body) return status;
      const parts: Uint8Array<ArrayBuffer>[] = [];
      let length = 0;
      let isCutOff = false;
      try {
        for await (const part of body) {
          parts.push(part);
          if ((length += part.length) > limit) break;
        }
      } catch {
        isCutOff = true;
      }
      const copy = URL.createObjectURL(
        new Blob(parts, { type: headers.get('content-type') ?? '' }),
      );
      setTimeout(() => URL.revokeObjectURL(copy), 60_000);
      return { copy, isCutOff };
    },
    args: [url, Math.min(maxBytes, Number.MAX_SAFE_INTEGER)],
  });
  // The page can answer anything.
  const result: unknown = reply?.result;
  if (isMap(result) && typeof result.copy === 'string' && result.copy.startsWith('blob:'))
    return { url: result.copy, isCutOff: result.isCutOff === true };
  if (typeof result === 'number' && result >= 400) return { status: result };
  throw new CodedError('frame-failed', t('pageFrameFailed'));
}
