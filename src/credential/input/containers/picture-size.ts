/** A phone's usual photograph fits. A larger picture is not searched for a code. */
export const MAX_PIXELS = 26_000_000;

export interface Size {
  width: number;
  height: number;
}

/** From the first frame header (ITU-T T.81, section B.2.2). */
function sizeOfJpeg(view: DataView): Size {
  for (let at = 2; ;) {
    const marker = view.getUint8(at + 1);
    if (marker >= 0xc0 && marker <= 0xc2)
      return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
}

/** From the extended, the lossless or the lossy header (RFC 9649). */
function sizeOfWebp(view: DataView): Size {
  const bits = (at: number, from: number, count: number): number =>
    (view.getUint32(at, true) >>> from) & ((1 << count) - 1);
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === 'X') return { width: bits(24, 0, 24) + 1, height: bits(27, 0, 24) + 1 };
  if (kind === 'L') return { width: bits(21, 0, 14) + 1, height: bits(21, 14, 14) + 1 };
  return { width: bits(26, 0, 14), height: bits(26, 16, 14) };
}

/** What a PNG, JPEG, GIF or WebP states, before any pixel is decoded. Throws if it is cut off. */
export function sizeOf(picture: Uint8Array): Size {
  const view = new DataView(picture.buffer, picture.byteOffset, picture.byteLength);
  switch (String.fromCharCode(view.getUint8(0))) {
    case '\x89':
      return { width: view.getUint32(16), height: view.getUint32(20) };
    case 'G':
      return { width: view.getUint16(6, true), height: view.getUint16(8, true) };
    case 'R':
      return sizeOfWebp(view);
    default:
      return sizeOfJpeg(view);
  }
}
