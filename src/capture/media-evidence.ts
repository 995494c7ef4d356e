import { downloadChunks, statedLength } from '../base/download.ts';
import { CodedError, hasCode } from '../base/errors.ts';
import type { Piece } from '../credential/examination.ts';
import { findCarried, gather } from '../credential/find-evidence.ts';
import { t } from '../i18n/text.ts';
import { fetchPrivately } from '../messaging/private-fetch.ts';
import { fetchInFrame, hasLeft } from './frame.ts';
import type { PageMedia } from './media.ts';
import type { Found } from './page.ts';

/** A popup holds the file whole, and closes at any click. A larger one belongs in Add files. */
const MAX_MEDIA_BYTES = 200 * 2 ** 20;
const TIMEOUT_MS = 60_000;

/** Fetches one of a page's files once, and gives the evidence that it carries. The file is not kept. */
export async function evidenceInMedia(
  media: PageMedia,
  signal: AbortSignal,
): Promise<Found<Piece>[]> {
  const { name, frame } = media;
  const pieces: Found<Piece>[] = [];
  for await (const piece of findCarried(await fetchMedia(media, signal), signal))
    pieces.push({ ...piece, ...('bytes' in piece && { file: undefined }), place: name, frame });
  return pieces;
}

async function fetchMedia({ url, through, frame }: PageMedia, signal: AbortSignal): Promise<Blob> {
  // The frame's next page must neither learn the address nor answer for it.
  if (through && (await hasLeft(through, frame.loadedAt)))
    throw new CodedError('page-left', t('pageLinkLeft'));
  const tooLarge = new CodedError(
    'too-large',
    t('mediaTooLarge', { limit: MAX_MEDIA_BYTES / 2 ** 20 }),
  );
  const chunks = downloadChunks(url, {
    fetch: through ? fetchInFrame(through, { maxBytes: MAX_MEDIA_BYTES }) : fetchPrivately,
    // The user allowed one host, and not wherever that one points.
    followRedirects: through !== undefined,
    maxBytes: MAX_MEDIA_BYTES,
    timeoutMs: TIMEOUT_MS,
    signal,
    onResponse(response) {
      if ((statedLength(response) ?? 0) > MAX_MEDIA_BYTES) throw tooLarge;
    },
  });
  return gather(chunks).catch((error: unknown) => {
    throw hasCode(error, 'too-large') ? tooLarge : error;
  });
}
