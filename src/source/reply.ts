import { downloadChunks, type DownloadFailure, type DownloadOptions } from '../base/download.ts';
import { CodedError } from '../base/errors.ts';
import { readAhead } from '../base/read-ahead.ts';
import { isSecureAddress } from '../base/secure-address.ts';
import type { Piece } from '../credential/examination.ts';
import { MAJOR } from '../credential/input/cbor.ts';
import { splitDownload } from '../credential/input/split-download.ts';

export type SourceFailure = DownloadFailure | 'web-page' | 'not-records' | 'other-file';

export type SourceError = CodedError<SourceFailure>;

export interface ReplyOptions extends DownloadOptions {
  /** What the server's DAG-CBOR holds its records in. */
  container: 'map' | 'array';
  onBytes?: (length: number) => void;
}

/**
 * Streams the records of one reply, unverified. It yields nothing only for the server's own word for
 * "none", an empty container; anything else that is not a whole reply throws a `SourceError`.
 */
export async function* readReply(url: string, options: ReplyOptions): AsyncGenerator<Piece> {
  const { host } = new URL(url);
  const major = MAJOR[options.container];
  // A redirect could take a CID to another host, or into the clear. From an address that is in
  // clear already, it most likely leads to https.
  const followRedirects = !isSecureAddress(url);
  let first: number | undefined;
  let length = 0;

  async function* body(): AsyncGenerator<Uint8Array> {
    const chunks = downloadChunks(url, { ...options, followRedirects });
    for await (const chunk of readAhead(chunks, options.signal)) {
      first ??= chunk[0];
      if (first !== undefined && first >> 5 !== major) throw notRecords(host, chunk);
      length += chunk.length;
      options.onBytes?.(chunk.length);
      yield chunk;
    }
  }

  for await (const piece of splitDownload(body())) {
    if (length === 1 && first === major << 5) break;
    // A proxy can end a body early and still frame it properly.
    if (length === 0 || ('refusal' in piece && piece.refusal.reason === 'truncated')) {
      throw new CodedError('cut-off', `The answer from ${host} was cut off.`);
    }
    yield piece;
  }
}

function notRecords(host: string, start: Uint8Array): SourceError {
  return new TextDecoder().decode(start.subarray(0, 1024)).trimStart().startsWith('<')
    ? new CodedError(
        'web-page',
        `${host} sent a web page instead of records. It may be down or want a sign-in, or the address may be wrong.`,
      )
    : new CodedError(
        'not-records',
        `${host} does not answer like an Authenticated Attributes server. Check its address.`,
      );
}
