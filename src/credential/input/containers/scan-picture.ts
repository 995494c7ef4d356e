import decodeQr, { type Image } from 'qr/decode.js';
import type { Bytes } from '../../../base/bytes.ts';
import { MAX_PIXELS, sizeOf } from './picture-size.ts';

/** More than the densest code needs, even where it fills a fifth of a photograph. */
const LONGEST_SIDE = 4096;

/** The browser's own decoders are faster than any script, and know more formats. */
async function decodeInBrowser(picture: Uint8Array): Promise<Image> {
  const bitmap = await createImageBitmap(new Blob([picture as Bytes]));
  try {
    const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
    const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
    const canvas = new OffscreenCanvas(width, height).getContext('2d', {
      willReadFrequently: true,
    });
    if (!canvas) throw new Error('There is no canvas.');
    // A code is often drawn in black on nothing.
    canvas.fillStyle = 'white';
    canvas.fillRect(0, 0, width, height);
    canvas.drawImage(bitmap, 0, 0, width, height);
    return canvas.getImageData(0, 0, width, height);
  } finally {
    bitmap.close();
  }
}

/** The text of the QR code in a picture; nothing if it has none, is too large or is damaged. */
export async function scanPicture(picture: Uint8Array): Promise<string | undefined> {
  const decode =
    typeof createImageBitmap === 'function'
      ? decodeInBrowser
      : (await import('./decode-picture.ts')).decodePicture;
  try {
    const { width, height } = sizeOf(picture);
    if (width * height > MAX_PIXELS) return undefined;
    // Bounded by effort and not by time, so that a busy machine gives the same answer.
    return decodeQr(await decode(picture), { effort: 8, timeLimit: Infinity });
  } catch {
    return undefined;
  }
}
