import { fileNameOf } from '../base/file-name.ts';
import { credentialsInText } from '../credential/input/find-in-text.ts';
import { linksIn, MAX_LINK_LENGTH, type OpenIdLink } from '../credential/input/openid-link.ts';
import type { Sighting } from './archives/archive.ts';
import { ARCHIVE_ELEMENTS, ARCHIVES, sightingsAt, sightingsOf } from './archives/index.ts';
import { mayBeRewritten } from './archives/wayback-machine.ts';
import type { Changes } from './changes.ts';
import { isBadge, isBlock } from './find/blocks.ts';
import { cidsInText } from './find/cids.ts';
import { addressOf, credentialLink, pictureLink } from './find/links.ts';
import { type Findings, type Link, PAGE_LIMITS, type PageFile } from './findings.ts';
import { unmodifiedAddress } from './replay-address.ts';
import type { Pausable } from './slices.ts';

const SHORTEST_CID = 46;
const LONGEST_TITLE = 300;
/** Smaller frames are buttons and trackers, and not worth asking a permission for. */
const SMALLEST_FRAME = 100;

/** One pass over this document and its open shadow roots. It only reads. */
export class Scan {
  readonly #changes: Changes;
  readonly #credentials = new Set<string>();
  readonly #links = new Map<string, Link>();
  readonly #files = new Map<string, PageFile>();
  readonly #openIdLinks = new Map<string, OpenIdLink>();
  readonly #frameOrigins = new Set<string>();
  readonly #archive: Omit<Sighting, 'files'> = {};
  #characters = 0;
  #truncated = false;

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  *run(): Pausable<Omit<Findings, 'loadedAt' | 'servedByPlayer'>> {
    const url = new URL(location.href);
    this.#addSightings(sightingsAt(url));
    this.#readOpenIdLinks(url.href);
    yield* this.#readAddress(url);
    // A page cannot see a picture's bytes without asking for them again, which waits for the user.
    if (document.contentType === 'image/png') this.#addLink(pictureLink(url));
    yield* this.#walk(document);

    const { archived, shows, replays = false } = this.#archive;
    return {
      url: url.href,
      title: document.title.slice(0, LONGEST_TITLE),
      characterSet: document.characterSet,
      credentials: [...this.#credentials],
      links: [...this.#links.values()],
      files: [...this.#files.values()],
      openIdLinks: [...this.#openIdLinks.values()],
      archived,
      shows,
      frameOrigins: [...this.#frameOrigins],
      replays,
      truncated: this.#truncated,
    };
  }

  *#walk(top: Document): Pausable<void> {
    const roots: (Document | ShadowRoot)[] = [top];
    for (const root of roots) {
      this.#changes.observe(root);
      const walker = top.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
      for (let node = walker.nextNode(); node; node = walker.nextNode()) {
        if (node.nodeType === Node.TEXT_NODE) {
          yield* this.#readText(node as Text);
          continue;
        }
        const element = node as Element;
        if (element.shadowRoot) roots.push(element.shadowRoot);
        else if (element.localName.includes('-')) this.#changes.awaitShadowRoot(element);
        yield* this.#readElement(element);
        if (isBlock(element)) {
          yield* this.#readBlock(element);
          // Touching each span of highlighted code would cost the page a long garbage collection.
          while (walker.lastChild());
        }
        yield;
      }
    }
  }

  *#readText(text: Text): Pausable<void> {
    if (text.length < SHORTEST_CID || text.parentElement?.matches('script, style')) return;
    this.#readOpenIdLinks(text.data);
    yield* this.#readCids(text.data);
  }

  *#readBlock(block: Element): Pausable<void> {
    const token = isBadge(block) && block.getAttribute('verify');
    const text = token ? `${token}\n${block.textContent}` : block.textContent;
    yield;
    for (const credential of yield* credentialsInText(text)) {
      this.#addCredential(credential);
      yield;
    }
    if (block.localName === 'script') return;
    this.#readOpenIdLinks(text);
    yield* this.#readCids(text);
    for (const link of block.querySelectorAll('a[href]')) {
      yield* this.#readElement(link);
      yield;
    }
  }

  *#readElement(element: Element): Pausable<void> {
    if (element.matches(ARCHIVE_ELEMENTS)) this.#addSightings(sightingsOf(element));
    // The page's own value, and never what the user has typed.
    if (element.localName === 'input' && element.getAttribute('type') !== 'hidden')
      this.#readOpenIdLinks(element.getAttribute('value') ?? '');
    const url = addressOf(element);
    if (url && element.localName === 'a' && this.#readOpenIdLinks(url.href)) return;
    if (!url || url.href.length > PAGE_LIMITS.addressCharacters) return;
    this.#addLink(credentialLink(element, url));
    if (element.matches('script, link')) return;
    yield* this.#readAddress(url);
    if (element.localName === 'iframe') this.#addFrame(element, url);
  }

  *#readAddress(url: URL): Pausable<void> {
    const files = ARCHIVES.flatMap(({ fileAt }) => fileAt?.(url) ?? []);
    for (const file of files) this.#addFile(file);
    if (files.length === 0) yield* this.#readCids(url.pathname + url.search + url.hash);
  }

  *#readCids(text: string): Pausable<void> {
    for (const cid of yield* cidsInText(text)) this.#addFile({ cids: [cid] });
  }

  /** Whether the text has any. The search cannot pause, so a very long text is passed over. */
  #readOpenIdLinks(text: string): boolean {
    const links = text.length > 2 * MAX_LINK_LENGTH ? [] : linksIn(text);
    for (const found of links) {
      if (this.#openIdLinks.has(found.link)) continue;
      if (this.#admits(this.#openIdLinks.size < PAGE_LIMITS.openIdLinks))
        this.#openIdLinks.set(found.link, found);
    }
    return links.length > 0;
  }

  /** Text that is not what its server sent is never offered: the original is, to be read on saving. */
  #addCredential(text: string): void {
    const [address = ''] = location.href.split('#');
    const original = unmodifiedAddress(address);
    const name = fileNameOf(new URL(address));
    if (original && original !== address && mayBeRewritten(text)) {
      this.#addLink({ url: original, name, announced: true, isOriginalPage: true });
    } else if (isMisread(text)) {
      this.#addLink({ url: original ?? address, name, announced: true });
    } else if (
      !this.#credentials.has(text) &&
      this.#admits(this.#credentials.size < PAGE_LIMITS.credentials) &&
      this.#admits(this.#characters + text.length <= PAGE_LIMITS.characters)
    ) {
      this.#credentials.add(text);
      this.#characters += text.length;
    }
  }

  #addLink(link: Link | undefined): void {
    if (!link || this.#links.get(link.url)?.announced) return;
    if (this.#admits(this.#links.size < PAGE_LIMITS.links)) this.#links.set(link.url, link);
  }

  #addFile(file: PageFile): void {
    const key = JSON.stringify(file);
    if (this.#files.has(key) || key.length > 3 * PAGE_LIMITS.addressCharacters) return;
    if (this.#admits(this.#files.size < PAGE_LIMITS.files)) this.#files.set(key, file);
  }

  #addFrame({ clientWidth, clientHeight }: Element, { protocol, origin }: URL): void {
    if (!protocol.startsWith('http') || origin === location.origin) return;
    if (Math.min(clientWidth, clientHeight) >= SMALLEST_FRAME) this.#frameOrigins.add(origin);
  }

  #addSightings(sightings: Sighting[]): void {
    for (const { files = [], archived, shows, replays } of sightings) {
      for (const file of files) this.#addFile(file);
      this.#archive.archived ??= archived;
      this.#archive.shows ??= shows;
      this.#archive.replays ||= replays;
    }
  }

  #admits(hasRoom: boolean): boolean {
    this.#truncated ||= !hasRoom;
    return hasRoom;
  }
}

/** A tab that shows a bare file may have guessed a legacy encoding for it. */
function isMisread(text: string): boolean {
  const { contentType, characterSet } = document;
  return !contentType.includes('html') && !characterSet.startsWith('UTF') && /[^\0-~]/.test(text);
}
