import { equalBytes, joinBytes, toUtf8 } from '../../../base/bytes.ts';
import { uint32At } from './extract.ts';

/** An APP11 marker, and the "JP" that follows the segment's length. */
const APP11 = 0xffeb;
const JUMBF = 0x4a50;
const BOX_HEADER_BYTES = 8;
const SEGMENT_HEADER_BYTES = 12 + BOX_HEADER_BYTES;
const PNG_CHUNK_TYPE = toUtf8('caBX');

/** Each segment has the number of the box, its own number from 1, and the box's header again. */
function isInJpegSegments(bytes: Uint8Array, store: Uint8Array): boolean {
  const header = store.subarray(0, BOX_HEADER_BYTES);
  const box = uint32At(bytes, 4);
  const parts = [header];
  for (let at = 0; at < bytes.length;) {
    const content = at + SEGMENT_HEADER_BYTES;
    const end = at + 2 + (uint32At(bytes, at) & 0xffff);
    const isNext =
      uint32At(bytes, at) >>> 16 === APP11 &&
      uint32At(bytes, at + 4) === box &&
      uint32At(bytes, at + 8) === parts.length &&
      equalBytes(bytes.subarray(content - BOX_HEADER_BYTES, content), header);
    if (!isNext || end <= content || end > bytes.length) return false;
    parts.push(bytes.subarray(content, (at = end)));
  }
  return box >>> 16 === JUMBF && equalBytes(joinBytes(parts), store);
}

/** Its length and type come before the store, and its checksum after. */
function isInPngChunk(bytes: Uint8Array, store: Uint8Array): boolean {
  return (
    uint32At(bytes, 0) === store.length &&
    equalBytes(bytes.subarray(4, 8), PNG_CHUNK_TYPE) &&
    equalBytes(bytes.subarray(8, -4), store)
  );
}

/** By media type: whether some bytes are a store as that kind of file frames it, and nothing else. */
export const FRAMINGS = new Map([
  ['image/jpeg', isInJpegSegments],
  ['image/png', isInPngChunk],
]);
