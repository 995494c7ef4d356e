import { fileNameOf } from '../base/file-name.ts';
import { isLitter } from '../credential/input/litter.ts';
import type { Verdict } from '../credential/verdict.ts';
import { t } from '../i18n/text.ts';
import type { Frame } from '../messaging/destination.ts';
import type { Examined } from './examine-file.ts';

/** A file on the web. Nothing fetches it until the user asks. */
export interface Link {
  url: string;
  name?: string;
  /** For a file that only its page can read. */
  frame?: Frame;
  /** The CIDs that a page gives it. */
  claimedCids?: string[];
  /** The user asked to check it, so credentials in it are not saved. */
  isOnlyChecked?: boolean;
  /** The user asked to attest it, so that form opens once it is checked. */
  isToAttest?: boolean;
}

/** One thing that the user added, and what has come of it so far. */
export interface AddedFile {
  name: string;
  /** A link has none until it is downloaded, nor then if it is large or only checked. */
  content?: File;
  link?: Link;
  /** When its download began. */
  downloadedAt?: string;
  /** Pasted text is no file, so it is never checked as one. */
  isText?: boolean;
  claimedCids?: string[];
  /** Its credentials that the wallet saved or already held. */
  held: number;
  rejected: number;
  /** Whether it is checked as a file. Absent until that is known. */
  isChecked?: boolean;
  examined?: Examined;
  /** On evidence that it carries about itself, and that was rejected or only checked. */
  unsaved?: Verdict[];
  error?: unknown;
}

const UNCOUNTED = { held: 0, rejected: 0 };

export function fromFiles(all: File[]): AddedFile[] {
  // Systems leave files of their own in folders, but a single file is what the user meant.
  return (all.length > 1 ? all.filter(({ name }) => !isLitter(name)) : all).map(fromFile);
}

function fromFile(content: File): AddedFile {
  return { ...UNCOUNTED, name: content.name, content };
}

export function fromText(text: string): AddedFile {
  return { ...fromFile(new File([text], t('importPastedText'))), isText: true };
}

export function fromLink(link: Link): AddedFile {
  const downloadedAt = new Date().toISOString();
  return {
    ...UNCOUNTED,
    name: nameOfLink(link),
    link,
    downloadedAt,
    claimedCids: link.claimedCids,
  };
}

export function awaitsCheck({ isChecked, examined, error }: AddedFile): boolean {
  return isChecked !== false && !examined && error === undefined;
}

export function nameOfLink({ name, url }: Link): string {
  const address = URL.parse(url);
  return name || (address && fileNameOf(address)) || t('checkUnnamed');
}

/** The host that a download would reach. The rest of an address may hold a token. */
export function remoteHostOf({ url, frame }: Link): string | undefined {
  const address = URL.parse(url);
  return !frame && address && /^https?:$/.test(address.protocol) ? address.host : undefined;
}
