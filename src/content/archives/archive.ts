import type { Findings, PageFile } from '../findings.ts';

/** What a kind of archive makes of an address or an element. */
export interface Sighting extends Partial<Pick<Findings, 'archived' | 'shows' | 'replays'>> {
  files?: PageFile[];
}

/** One kind of archive. None of its functions fetches or changes anything. */
export interface Archive {
  /** Reads the document's own address. */
  atAddress?: (url: URL) => Sighting | undefined;
  /** Reads elements, by selector, in the document and its shadow roots. */
  elements?: Record<string, (element: Element) => Sighting | undefined>;
  /** The file that an address in a link or an embed names. */
  fileAt?: (url: URL) => PageFile | undefined;
  /** The files that a `PageFile.listing` describes, if it is in this archive's form. */
  readListing?: (listing: unknown, file: PageFile) => PageFile[] | undefined;
}
