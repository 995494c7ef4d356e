import browser from 'webextension-polyfill';
import { randomBytes, toHex } from '../base/bytes.ts';
import {
  NOT_ALLOWED,
  type Outcome,
  type PortRequest,
  REQUEST_PORT,
  type SiteRequest,
} from '../messaging/site-request.ts';
import { hasReplayWorker, isReplay } from './replay.ts';

const MAX_SILENT_ATTEMPTS = 5;
const RETRY_PAUSE_MS = 100;

/**
 * Holds a port open for as long as this document wants an answer: closing it cancels, and nobody
 * else can be answered through it.
 */
export async function relayRequest(request: SiteRequest, signal: AbortSignal): Promise<Outcome> {
  const nonce = toHex(randomBytes(16));
  let resumed = false;
  for (let silent = 0; silent < MAX_SILENT_ATTEMPTS;) {
    const place = await placeOf();
    if (signal.aborted) return NOT_ALLOWED;
    const { outcome, accepted } = await attempt({ ...request, nonce, resumed, place }, signal);
    if (outcome) return outcome;
    // The worker was stopped. The next port wakes it, and hands it the request again.
    resumed ||= accepted;
    silent = accepted ? 0 : silent + 1;
    await new Promise((resume) => setTimeout(resume, silent * RETRY_PAUSE_MS));
  }
  return NOT_ALLOWED;
}

/** `null` where this document cannot tell. */
export async function isReplayOrigin(): Promise<boolean | null> {
  // Firefox logs an error if an opaque origin so much as asks for service workers.
  return isReplay() || (!isOpaque() && hasReplayWorker());
}

function attempt(
  request: PortRequest,
  signal: AbortSignal,
): Promise<{ outcome?: Outcome; accepted: boolean }> {
  return new Promise<{ outcome?: Outcome; accepted: boolean }>((resolve) => {
    let accepted = false;
    const port = browser.runtime.connect({ name: REQUEST_PORT });
    const end = (outcome?: Outcome): void => {
      signal.removeEventListener('abort', abort);
      resolve({ outcome, accepted });
      port.disconnect();
    };
    const abort = (): void => end(NOT_ALLOWED);
    signal.addEventListener('abort', abort);
    port.onMessage.addListener((message) => {
      if (message === 'accepted') accepted = true;
      else end(message as Outcome);
    });
    port.onDisconnect.addListener(() => end());
    port.postMessage(request);
    // It throws once the extension has been removed or updated.
  }).catch(() => ({ outcome: NOT_ALLOWED, accepted: false }));
}

async function placeOf(): Promise<PortRequest['place']> {
  return {
    foreignAncestor: hasForeignAncestor(),
    opaque: isOpaque(),
    replay: await isReplayOrigin(),
  };
}

function isOpaque(): boolean {
  return window.origin === 'null';
}

function hasForeignAncestor(): boolean {
  try {
    for (let frame: Window = window; frame !== frame.parent; frame = frame.parent) {
      if (frame.parent.origin !== window.origin) return true;
    }
    return false;
  } catch {
    return true;
  }
}
