import { fromBase64, joinBytes, toUtf8 } from '../../../base/bytes.ts';
import { readPart } from '../../../base/preload.ts';
import { STORE_START } from '../../input/containers/manifest-store.ts';
import { LIMITS } from '../../limits.ts';
import { Malformed } from '../../malformed.ts';
import { signatureOf, STORE_START_BYTES, SVG } from './signatures.ts';

/*
 * The SDK has no call that gives the manifest store. What is found here only looks like one: the
 * caller must confirm that it is the one that the file's hash leaves out, or that the SDK read.
 */

const SCAN_BYTES = 1024 * 1024;
/** A PDF has one for each revision, and each of its pictures may have its own. */
const MAX_CANDIDATES = 64;
const MAX_SEGMENTS = 4096;
const JPEG = { app11: 0xeb, startOfScan: 0xda, fill: 0xff };

export function uint32At(bytes: Uint8Array, at: number): number {
  return bytes.subarray(at, at + 4).reduce((value, byte) => value * 256 + byte, 0);
}

export function isStore(bytes: Uint8Array): boolean {
  return STORE_START.test(signatureOf(bytes));
}

function checkSize(length: number): void {
  if (length <= LIMITS.credentialBytes) return;
  throw new Malformed(
    'too-large',
    `These Content Credentials are over the limit of ${LIMITS.credentialBytes / 2 ** 20} MiB; check them with the signer’s own tool.`,
  );
}

/** Each place at which the text stands in the file. */
async function* find(file: Blob, text: string, signal?: AbortSignal): AsyncGenerator<number> {
  const wanted = toUtf8(text);
  const [first = 0] = wanted;
  for (let start = 0; start < file.size; start += SCAN_BYTES) {
    signal?.throwIfAborted();
    const part = await readPart(file, start, SCAN_BYTES + wanted.length - 1);
    for (let at = part.indexOf(first); at >= 0; at = part.indexOf(first, at + 1)) {
      if (part[at + 1] === wanted[1] && wanted.every((byte, offset) => part[at + offset] === byte))
        yield start + at;
    }
  }
}

/** Most kinds of file hold the store in one run of bytes. */
async function* unbroken(file: Blob, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  let tries = 0;
  for await (const description of find(file, 'jumdc2pa', signal)) {
    if (++tries > MAX_CANDIDATES) return;
    const start = description - 12;
    const head = await readPart(file, Math.max(start, 0), STORE_START_BYTES);
    const length = uint32At(head, 0);
    if (start < 0 || !isStore(head) || length < STORE_START_BYTES) continue;
    checkSize(Math.min(length, file.size - start));
    yield (await readPart(file, start, length)).slice();
  }
}

/** A JPEG spreads a box over APP11 segments, each of which repeats the box's own header. */
async function* inJpeg(file: Blob): AsyncGenerator<Uint8Array> {
  const boxes = new Map<number, Uint8Array[]>();
  let total = 0;
  for (let at = 2, count = 0; at < file.size && count < MAX_SEGMENTS; count++) {
    const [mark, kind, high = 0, low = 0] = await readPart(file, at, 4);
    if (mark !== JPEG.fill || kind === JPEG.startOfScan) break;
    const length = high * 256 + low;
    if (kind === JPEG.app11 && length > 2) {
      const segment = await readPart(file, at + 4, length - 2);
      // "JP", and the number of the box that this is a part of.
      const box = uint32At(segment, 0);
      const parts = boxes.get(box);
      if (parts) {
        checkSize((total += segment.length));
        parts.push(segment.subarray(16));
      } else if (isStore(segment.subarray(8))) boxes.set(box, [segment.subarray(8)]);
    }
    at += kind === JPEG.fill ? 1 : 2 + length;
  }
  for (const parts of [...boxes.values()].slice(0, MAX_CANDIDATES)) yield joinBytes(parts);
}

/** A GIF holds it in an application extension, as blocks that each begin with their length. */
async function* inGif(file: Blob, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  for await (const label of find(file, 'C2PA_GIF', signal)) {
    const blocks = await readPart(file, label + 11, LIMITS.credentialBytes);
    const store = new Uint8Array(blocks.length);
    let filled = 0;
    for (let at = 0, length; (length = blocks[at]); at += 1 + length, filled += length)
      store.set(blocks.subarray(at + 1, at + 1 + length), filled);
    if (isStore(store)) yield store.slice(0, filled);
    return;
  }
}

/** An SVG holds it in base64. */
async function* inSvg(file: Blob, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  for await (const tag of find(file, '<c2pa:manifest', signal)) {
    const text = await file.slice(tag, tag + LIMITS.credentialBytes).text();
    const content = /^[^>]*>([\sA-Za-z\d+/]*)/.exec(text)?.[1]?.replace(/\s/g, '') ?? '';
    const store = fromBase64(content.length % 4 === 1 ? content.slice(0, -1) : content);
    if (isStore(store)) yield store;
    return;
  }
}

/** What may be the file's manifest store, in bounded memory. Throws `Malformed` on one too large. */
export function storesIn(
  type: string,
  file: Blob,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  if (type === 'image/jpeg') return inJpeg(file);
  if (type === 'image/gif') return inGif(file, signal);
  return type === SVG ? inSvg(file, signal) : unbroken(file, signal);
}

/** False if the file has neither a store nor the XMP property that names a remote one. */
export async function mayCarry(type: string, file: Blob, signal?: AbortSignal): Promise<boolean> {
  if (!(await storesIn(type, file, signal).next()).done) return true;
  return !(await find(file, 'dcterms:provenance', signal).next()).done;
}
