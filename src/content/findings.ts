import type { OpenIdLink } from '../credential/input/openid-link.ts';

/** Bounds on what is taken from one page, its frames included. */
export const PAGE_LIMITS = {
  credentials: 20_000,
  characters: 32 * 1024 * 1024,
  links: 500,
  files: 500,
  openIdLinks: 20,
  frames: 100,
  addressCharacters: 8192,
  linkedFileBytes: 64 * 1024 * 1024,
} as const;

/** What an archive claims about a page that it replays. */
export interface Original {
  url?: string;
  time?: string;
  /** The address of the file that is replayed. */
  archive?: string;
}

/** A file that a page shows or names. Its CIDs are the page's word, until its bytes are checked. */
export interface PageFile {
  name?: string;
  url?: string;
  cids: string[];
  /** A document that says more about it. Nothing reads that until the user asks. */
  listing?: string;
}

/** A link to a file on the page's own origin, which has not been opened. */
export interface Link {
  url: string;
  name: string;
  /** Whether the page calls it a credential. If not, only its file type suggests one. */
  announced: boolean;
  /** The page as it was archived, for credentials that the archive rewrote. */
  isOriginalPage?: boolean;
  /** The picture that the tab itself shows. */
  isPicture?: boolean;
}

/** What one frame holds. All but its address is the page's word. */
export interface Findings {
  /** Tells this document from the next one in its frame, even at the same address. */
  loadedAt: number;
  url: string;
  title: string;
  characterSet: string;
  /** Each credential's own text, unverified. */
  credentials: string[];
  links: Link[];
  files: PageFile[];
  /** Issuers' offers and verifiers' requests. */
  openIdLinks: OpenIdLink[];
  /** Set when this document is itself an archived page. */
  archived?: Original;
  /** The archived page that a player in this document shows. */
  shows?: Original;
  /** The origins of its larger frames, where they are not its own. */
  frameOrigins: string[];
  /** Archived scripts can run under this document's origin. */
  replays: boolean;
  /** Its requests are answered by a replay's service worker, which only the page can reach. */
  servedByPlayer: boolean;
  /** A limit was reached, so there is more than this. */
  truncated: boolean;
}
