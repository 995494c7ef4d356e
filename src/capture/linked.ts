import { toUtf8 } from '../base/bytes.ts';
import { download, downloadChunks, type DownloadOptions, type Fetch } from '../base/download.ts';
import { CodedError, hasCode, messageOf } from '../base/errors.ts';
import { readAhead } from '../base/read-ahead.ts';
import { ARCHIVES } from '../content/archives/index.ts';
import { type Link, PAGE_LIMITS, type PageFile } from '../content/findings.ts';
import { inSlices } from '../content/slices.ts';
import type { Piece } from '../credential/examination.ts';
import { gather } from '../credential/find-evidence.ts';
import { startsAsCbor } from '../credential/input/cbor.ts';
import { credentialsInText } from '../credential/input/find-in-text.ts';
import { splitCredentials } from '../credential/input/split.ts';
import { splitDownload } from '../credential/input/split-download.ts';
import { detectEncoding } from '../credential/input/text.ts';
import { refuse, type Verdict } from '../credential/verdict.ts';
import { t } from '../i18n/text.ts';
import { fetchPrivately } from '../messaging/private-fetch.ts';
import { askFrame, fetchInFrame, hasLeft } from './frame.ts';
import type { Found, ScannedFrame } from './page.ts';

const LISTING_BYTES = 8 * 1024 * 1024;
const TIMEOUT_MS = 60_000;
const LEFT_CHECK_MS = 1000;

/** A link, with as much of its frame as it takes to open it. */
export type FoundLink = Link & { frame: Omit<ScannedFrame, 'links' | 'files'> };

/** Opens a link through its page. A file that the page never called a credential may hold none. */
export async function* piecesOfLink(
  link: FoundLink,
  signal: AbortSignal,
): AsyncGenerator<Piece, void, undefined> {
  // The frame's next page must neither learn the address nor answer for it.
  if (await hasLeft(link.frame, link.frame.loadedAt)) {
    const refusal = refuse({ reason: 'unreadable', message: t('pageLinkLeft') });
    return yield { refusal, place: link.name };
  }
  const inFrame = fetchInFrame(link.frame, { maxBytes: PAGE_LIMITS.linkedFileBytes });
  const fetch: Fetch = (url, init) => unlessLeft(link.frame, inFrame(url, init), init?.signal);
  const read = link.isOriginalPage
    ? (options: DownloadOptions) => readOriginal(link, options)
    : undefined;
  for await (const piece of piecesAt(link.url, { fetch, signal }, read)) {
    if (link.announced || link.isPicture || (await isCredentialLike(piece)))
      yield { ...piece, place: placeIn(link.name, piece) };
  }
}

/** A page that is left while it waits for a server never answers. */
function unlessLeft<T>(
  frame: FoundLink['frame'],
  answer: Promise<T>,
  signal?: AbortSignal | null,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      void hasLeft(frame, frame.loadedAt).then((left) => left && giveUp());
    }, LEFT_CHECK_MS);
    function giveUp(): void {
      clearInterval(timer);
      reject(new CodedError('page-left', t('pageLinkLeft')));
    }
    signal?.addEventListener('abort', () => clearInterval(timer));
    answer
      .catch(async (error: unknown) => {
        if (await hasLeft(frame, frame.loadedAt)) giveUp();
        throw error;
      })
      .finally(() => clearInterval(timer))
      .then(resolve, reject);
  });
}

/** The credentials in a file on the web. A failure to get it is one more refusal, and stops nothing. */
export async function* piecesAt(
  url: string,
  through: { fetch: Fetch; signal: AbortSignal },
  read = (options: DownloadOptions) =>
    splitDownload(readAhead(downloadChunks(url, options), options.signal)),
): AsyncGenerator<Piece> {
  const options = { ...through, maxBytes: PAGE_LIMITS.linkedFileBytes, timeoutMs: TIMEOUT_MS };
  try {
    yield* read(options);
  } catch (error) {
    through.signal.throwIfAborted();
    yield { refusal: downloadRefusal(error, { inFrame: through.fetch !== fetchPrivately }) };
  }
}

function downloadRefusal(error: unknown, { inFrame }: { inFrame: boolean }): Verdict {
  if (hasCode(error, 'too-large')) {
    const message = t('pageLinkTooLarge', { limit: PAGE_LIMITS.linkedFileBytes / 2 ** 20 });
    return refuse({ reason: 'too-large', message });
  }
  if (error instanceof Error && hasCode(error.cause, 'page-left'))
    return refuse({ reason: 'unreadable', message: error.cause.message });
  const cause = messageOf(error);
  if (hasCode(error, 'cut-off'))
    return refuse({ reason: 'unreadable', message: t('pageLinkCutOff', { cause }) });
  // Firefox holds a frame's fetch to the page's policy, and does not say when that refused it.
  const mayBeForbidden = inFrame && hasCode(error, 'unreachable');
  const message = mayBeForbidden ? t('pageLinkUnreachable', { cause }) : cause;
  return refuse({ reason: 'unreadable', message });
}

/** The files that a listing describes. It is read as the page's own player reads it, from any origin. */
export async function readListing(file: Found<PageFile>): Promise<Found<PageFile>[]> {
  const { frame, listing } = file;
  if (!listing) return [file];
  const fetch = fetchInFrame(frame, { anyOrigin: true, maxBytes: LISTING_BYTES });
  const bytes = await download(listing, { fetch, maxBytes: LISTING_BYTES });
  const json: unknown = await new Response(bytes).json().catch(() => undefined);
  const files = ARCHIVES.map((archive) => archive.readListing?.(json, file)).find(Boolean);
  if (!files) throw new CodedError('bad-listing', t('pageBadListing'));
  return files.slice(0, PAGE_LIMITS.files).map((listed) => ({ ...listed, frame }));
}

/** The credentials in the page as it was archived, but for those that the replay shows unchanged. */
function readOriginal(
  { url, frame }: FoundLink,
  options: DownloadOptions,
): AsyncGenerator<Piece, void, undefined> {
  let type = '';
  const onResponse = ({ headers }: Response): void =>
    void (type = headers.get('content-type') ?? '');
  return splitDownload(downloadChunks(url, { ...options, onResponse }), async function* (chunks) {
    const bytes = new Uint8Array(await (await gather(chunks)).arrayBuffer());
    yield* splitOriginal(bytes, type, frame);
  });
}

async function* splitOriginal(
  bytes: Uint8Array,
  type: string,
  frame: FoundLink['frame'],
): AsyncGenerator<Piece, void, undefined> {
  if (!type.includes('html')) return yield* splitCredentials(bytes);

  const encoding = /charset="?([\w-]+)/i.exec(type)?.[1] ?? frame.characterSet;
  const blocks = await askFrame(frame, 'blocksIn', new TextDecoder(encoding).decode(bytes));
  const shown = new Set(frame.credentials);
  const before = shown.size;
  for (const block of blocks) {
    for (const text of await inSlices(credentialsInText(block))) {
      if (shown.size < shown.add(text).size) yield* splitCredentials(toUtf8(text));
    }
  }
  if (shown.size === before) throw new CodedError('not-in-original', t('pageNotInOriginal'));
}

async function isCredentialLike(piece: Piece): Promise<boolean> {
  if ('refusal' in piece) return ['unreadable', 'too-large'].includes(piece.refusal.reason ?? '');
  const text = new TextDecoder(detectEncoding(piece.bytes)).decode(piece.bytes);
  if (startsAsCbor(piece.bytes)) return text.includes('attestation');
  return (await inSlices(credentialsInText(text))).length > 0;
}

function placeIn(name: string, { place }: Piece): string {
  return [name, place].filter(Boolean).join(', ');
}
