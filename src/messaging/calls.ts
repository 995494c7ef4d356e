import type { Site } from '../wallet/model.ts';

/**
 * The worker adds the types of its handler tables here, as `pages` and `contentScripts`. So callers
 * are checked against the handlers, and import nothing from the worker.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled in by declaration merging
export interface HandlerTables {}

export type PageCalls = HandlerTables['pages'];
export type ContentScriptCalls = HandlerTables['contentScripts'];

export type LockState = 'locked' | 'unlocked' | 'no-passphrase';

export interface SiteChange {
  origin: string;
  change: Site;
}

/** A change that waits for the browser's permission prompt, which may close the popup. */
export interface SiteIntent extends SiteChange {
  at: number;
}

export interface SiteState extends Site {
  origin: string;
  /** False after a restore, or when the user took the permission back in the browser. */
  permitted: boolean;
  replays: boolean;
}

export interface Queue {
  origin: string;
  windowId: number;
  ids: string[];
  /** Given if the first request came as a link. */
  link?: { foundOn?: string; isAnswered: boolean };
}
