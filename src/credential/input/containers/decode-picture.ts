import { decode as decodePng, type DecodedPng, hasPngSignature } from 'fast-png';
import jpeg from 'jpeg-js';
import type { Image } from 'qr/decode.js';
import { joinBytes } from '../../../base/bytes.ts';
import { MAX_PIXELS, sizeOf } from './picture-size.ts';
import { chunksOfPng, inflate, PNG_SIGNATURE } from './png-chunks.ts';

const PIXEL_CHUNKS = ['PLTE', 'tRNS', 'IDAT', 'IEND'];
const MAX_UNPACKED_BYTES = 4 * MAX_PIXELS;
/** The JPEG decoder keeps an object on the heap for each block of 64 samples. */
const MAX_JPEG_MEGAPIXELS = 13;

/** The decoder unpacks without limit, so it gets only the pixels, and only once they are measured. */
async function withPixelsOnly(png: Uint8Array): Promise<Uint8Array> {
  const [header, ...rest] = chunksOfPng(png);
  const chunks = rest.filter(({ type }) => PIXEL_CHUNKS.includes(type));
  const packed = joinBytes(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data));
  const { width, height } = sizeOf(png);
  // Eight bytes for the deepest pixel, and the filter bytes of an interlaced row.
  const limit = Math.min((width * 8 + 8) * height, MAX_UNPACKED_BYTES);
  if (header?.type !== 'IHDR' || !(await inflate(packed, limit)))
    throw new Error('The picture holds more than its header says.');
  const signature = png.subarray(0, PNG_SIGNATURE.length);
  return joinBytes([signature, header.whole, ...chunks.map(({ whole }) => whole)]);
}

/** Any depth and colour type as grey RGB, on white. */
function flatten({
  width,
  height,
  data,
  depth,
  channels,
  palette,
  transparency,
}: DecodedPng): Image {
  const grey = new Uint8Array(width * height * 3);
  const rowBytes = Math.ceil((width * depth) / 8);
  const most = 2 ** depth - 1;
  const sample = (x: number, y: number, channel: number): number =>
    depth >= 8
      ? (data[(y * width + x) * channels + channel] ?? 0)
      : ((data[y * rowBytes + ((x * depth) >> 3)] ?? 0) >> (8 - depth - ((x * depth) & 7))) & most;

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 3) {
      // Green stands for brightness.
      const channel = channels >= 3 ? 1 : 0;
      const value = sample(x, y, channel);
      const colour = channels === 1 ? palette?.[value] : undefined;
      const light = colour ? (colour[1] ?? 0) / 255 : value / most;
      let opacity = channels % 2 === 0 ? sample(x, y, channels - 1) / most : 1;
      if (colour) opacity = (colour[3] ?? 255) / 255;
      else if (transparency?.[channel] === value) opacity = 0;
      grey[at] = grey[at + 1] = grey[at + 2] = 255 * (1 - opacity * (1 - light));
    }
  }
  return { width, height, data: grey };
}

/** The pixels of a PNG or a JPEG, where there is no browser to decode them. Throws on anything else. */
export async function decodePicture(picture: Uint8Array): Promise<Image> {
  if (hasPngSignature(picture)) return flatten(decodePng(await withPixelsOnly(picture)));
  return jpeg.decode(picture, {
    useTArray: true,
    formatAsRGBA: false,
    maxResolutionInMP: MAX_JPEG_MEGAPIXELS,
  });
}
