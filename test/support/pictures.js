import { crc32, deflateSync } from 'node:zlib';
import encodeQr from 'qr';

export function pngChunk(type, ...parts) {
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  const frame = Buffer.alloc(8);
  frame.writeUInt32BE(body.length - 4);
  frame.writeUInt32BE(crc32(body), 4);
  return Buffer.concat([frame.subarray(0, 4), body, frame.subarray(4)]);
}

/** A PNG of `rows`, each the bytes of one line of pixels, with `chunks` before them. */
export function png({ rows = [[0]], width = 1, depth = 8, colourType = 0, chunks = [] } = {}) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourType, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(rows.length, 4);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', header),
    ...chunks,
    pngChunk(
      'IDAT',
      deflateSync(Buffer.concat(rows.flatMap((row) => [Buffer.of(0), Buffer.from(row)]))),
    ),
    pngChunk('IEND'),
  ]);
}

export const bakedPng = (text) =>
  png({ chunks: [pngChunk('iTXt', 'openbadgecredential\0\0\0\0\0', text)] });

export const bakedSvg = (element) =>
  `<?xml version="1.0"?>\n<!-- <a> badge -->\n<svg xmlns="http://www.w3.org/2000/svg" xmlns:openbadges="https://purl.imsglobal.org/ob/v3p0">${element}<circle r="9"/></svg>`;

/** Rows of booleans, true for dark. */
export const qrPixels = (text) => encodeQr(text, 'raw', { scale: 3, border: 4, ecc: 'low' });

/** A code as a PNG, whose pixels are the bytes `dark` and `light`. */
export function qrPng(text, { dark = [0], light = [255], ...format } = {}) {
  const pixels = qrPixels(text);
  const rows = pixels.map((row) => row.flatMap((isDark) => (isDark ? dark : light)));
  return png({ rows, width: pixels.length, ...format });
}
