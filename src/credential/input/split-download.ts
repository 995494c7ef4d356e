import type { ByteStream } from '../../base/chunks.ts';
import type { Piece } from '../examination.ts';
import { splitCredentials } from './split.ts';

const TOKEN_CHARACTER = /[\w.~-]/;

/**
 * Splits a stream that may break off. It yields every credential that arrived whole, and only then
 * throws the stream's failure, which stands for the piece that was cut.
 */
export async function* splitDownload(
  download: ByteStream,
  split: (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Piece> = splitCredentials,
): AsyncGenerator<Piece, void, undefined> {
  let failure: { error: unknown } | undefined;
  let openTokenLength = 0;

  // The splitter reads ahead, and would drop whole credentials with an error. It sees an end instead.
  async function* untilFailure(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of download) {
        const last = chunk.findLastIndex((byte) => !isOfToken(byte));
        openTokenLength = last < 0 ? openTokenLength + chunk.length : chunk.length - last - 1;
        yield chunk;
      }
    } catch (error) {
      failure = { error };
    }
  }

  let last: Piece | undefined;
  try {
    for await (const piece of split(untilFailure())) {
      if (last) yield last;
      if (failure) last = piece;
      else yield piece;
    }
  } catch (error) {
    failure ??= { error };
  }
  if (last && 'bytes' in last && !isOpenToken(last.bytes, openTokenLength)) yield last;
  if (failure) throw failure.error;
}

/** A token has no closing mark. Cut short, a JWT would look altered, and an SD-JWT whole. */
function isOpenToken(bytes: Uint8Array, openTokenLength: number): boolean {
  const text = new TextDecoder().decode(bytes).trimStart();
  return isOfToken(text.charCodeAt(0)) && text.length <= openTokenLength;
}

function isOfToken(byte: number): boolean {
  return TOKEN_CHARACTER.test(String.fromCharCode(byte));
}
