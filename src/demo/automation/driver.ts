import type { Browser, Page } from 'puppeteer-core';

export interface Start {
  /** The folder of the built extension. */
  extension: string;
  profile: string;
  downloads: string;
  headless?: boolean;
  args?: string[];
  firefoxPreferences?: Record<string, unknown>;
}

/** The steps that differ between browsers. */
export interface Driver {
  browser: Browser;
  /** The extension's. */
  origin: string;
  /** Opens one of the extension's pages. */
  goto: (page: Page, url: string) => Promise<unknown>;
  /** The extension's open pages whose path starts with `path`. */
  pages: (path: string) => Promise<Page[]>;
  /** Clicks the toolbar button over `page`. */
  popup: (page: Page) => Promise<Page>;
  /** Answers "Allow" in advance, for when the extension asks for this match pattern. */
  allow: (pattern: string) => Promise<void>;
}
