import { toUtf8 } from '../base/bytes.ts';
import { shareDownloads } from '../base/download.ts';
import type { Examination, Piece, VerifyOptions } from './examination.ts';
import { examine, unexamined } from './examine.ts';
import { findEvidence } from './find-evidence.ts';
import { isLoneSdJwt } from './input/lone-sd-jwt.ts';
import { needsNoSplitting } from './input/split.ts';
import { refusalFor } from './malformed.ts';
import { checkOptions } from './options.ts';
import type { Verdict } from './verdict.ts';

/** A file's bytes, whole or as a stream; its text; or JSON that is parsed already. */
export type Input = Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array> | string | object;

/** Enough under way to keep WebCrypto busy, and little enough to hold in memory. */
const MAX_PENDING = 256;
const MAX_PENDING_BYTES = 4 * 1024 * 1024;

/** A file that the caller names comes before the one that carried the evidence. */
function examinePiece(
  { bytes, file, answers }: Extract<Piece, { bytes: Uint8Array }>,
  options: VerifyOptions,
): Promise<Examination> {
  if (!file && !answers) return examine(bytes, options);
  const all = [...(options.answers ?? []), ...(answers ?? [])];
  return examine(bytes, { ...options, file: options.file ?? file, answers: all });
}

/** Examines pieces side by side, and yields the results in order. */
export async function* examineEach(
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
  given: VerifyOptions,
): AsyncGenerator<{ place?: string; examination: Examination }> {
  const options = given.fetch ? { ...given, fetch: shareDownloads(given.fetch) } : given;
  const pending: {
    place?: string;
    size: number;
    examination: Promise<Examination> | Examination;
  }[] = [];
  let pendingBytes = 0;
  // Servers are asked about a few credentials at a time.
  const most = options.fetch ? 4 : MAX_PENDING;

  async function* settle(
    keep: number,
  ): AsyncGenerator<{ place?: string; examination: Examination }> {
    while (pending.length > keep || pendingBytes > MAX_PENDING_BYTES) {
      const oldest = pending.shift();
      if (!oldest) return;
      pendingBytes -= oldest.size;
      yield { place: oldest.place, examination: await oldest.examination };
    }
  }

  try {
    for await (const piece of pieces) {
      const size = 'bytes' in piece ? piece.bytes.length : 0;
      const examination =
        'bytes' in piece ? examinePiece(piece, options) : unexamined(piece.refusal);
      pending.push({ place: piece.place, size, examination });
      pendingBytes += size;
      if (pending.length >= most || pendingBytes > MAX_PENDING_BYTES) yield* settle(most / 2);
    }
  } catch (error) {
    pending.push({ size: 0, examination: unexamined(refusalFor(error)) });
  }
  yield* settle(0);
}

async function* bytesOf(input: Input): AsyncGenerator<Uint8Array> {
  if (typeof input === 'string') yield toUtf8(input);
  else if (ArrayBuffer.isView(input))
    yield new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  else if (input instanceof ArrayBuffer) yield new Uint8Array(input);
  else if (Symbol.asyncIterator in Object(input)) yield* input as AsyncIterable<Uint8Array>;
  else yield toUtf8(JSON.stringify(input));
}

/**
 * Yields one verdict for each credential of the input as it is read, in bounded memory. Throws a
 * `TypeError` for a wrong option, and never because of its input.
 *
 * @example
 * for await (const { status, subjects } of verifyEach(createReadStream('credentials.jsonl'))) {
 *   console.log(status, subjects);
 * }
 */
export function verifyEach(input: Input, options: VerifyOptions = {}): AsyncGenerator<Verdict> {
  return verdictsOn(input, checkOptions(options));
}

async function* verdictsOn(input: Input, options: VerifyOptions): AsyncGenerator<Verdict> {
  const pieces = findEvidence(input instanceof Blob ? input : bytesOf(input), {
    contexts: options.contexts,
  });
  for await (const { examination } of examineEach(pieces, options)) {
    yield examination.verdict;
  }
}

/**
 * Gives the verdicts on all of the input's credentials. There is at least one, since an input that
 * holds none is `malformed`. Rejects with a `TypeError` for a wrong option, and never because of
 * its input. Makes no request unless it is given `fetch`.
 *
 * @example
 * const [{ status, issuer, claims }] = await verify(await readFile('credential.json'), {
 *   file: await openAsBlob('photo.jpg'),
 * });
 * if (status === 'verified' && trustedIssuers.includes(issuer)) console.log(claims);
 */
export async function verify(input: Input, options: VerifyOptions = {}): Promise<Verdict[]> {
  const checked = checkOptions(options);
  const source = typeof input === 'string' ? toUtf8(input) : input;
  // Setting up a stream for one credential costs a fifth as much as judging it.
  const isToken = typeof input === 'string' && isLoneSdJwt(input);
  if (source instanceof Uint8Array && (isToken || needsNoSplitting(source)))
    return [(await examine(source, checked)).verdict];
  const verdicts: Verdict[] = [];
  for await (const verdict of verdictsOn(source, checked)) verdicts.push(verdict);
  return verdicts;
}
