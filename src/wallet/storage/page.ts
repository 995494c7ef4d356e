import { type Bytes, fromUtf8, toUtf8 } from '../../base/bytes.ts';

/** Rows by key, each still as JSON text: a reader parses only those that it wants. */
export type Page = Map<string, string>;

const encoder = new TextEncoder();

/** A line for each row: the key as JSON, a tab, the row. JSON holds no raw tab or line break. */
export function encodePage(page: Page): Bytes {
  const parts = [...page].flatMap(([key, row], at) => [
    `${at ? '\n' : ''}${JSON.stringify(key)}\t`,
    row,
  ]);
  // Written in place when all is ASCII, as it nearly always is: joining would copy it three times.
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let end = 0;
  for (const part of parts) {
    const { read } = encoder.encodeInto(part, bytes.subarray(end, (end += part.length)));
    if (read < part.length) return toUtf8(parts.join(''));
  }
  return bytes;
}

export function decodePage(bytes: Uint8Array): Page {
  return new Map(
    fromUtf8(bytes)
      .split('\n')
      .map((line) => {
        const tab = line.indexOf('\t');
        return [JSON.parse(line.slice(0, tab)) as string, line.slice(tab + 1)];
      }),
  );
}

/** FNV-1a. It only says which pages to open, so a collision costs one needless read. */
export function fingerprint(key: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193);
  }
  // Thirty bits stay an unboxed integer in every engine, which makes sets of them fast.
  return hash >>> 2;
}

export function encodeFingerprints(page: Page): Bytes {
  const view = new DataView(new ArrayBuffer(page.size * 4));
  [...page.keys()].forEach((key, index) => {
    view.setUint32(index * 4, fingerprint(key));
  });
  return new Uint8Array(view.buffer);
}

export function decodeFingerprints(fingerprints: Bytes): number[] {
  const view = new DataView(fingerprints.buffer, fingerprints.byteOffset);
  return Array.from({ length: fingerprints.length / 4 }, (_, index) => view.getUint32(index * 4));
}

export function holdsAny(fingerprints: Bytes, wanted: Set<number>): boolean {
  const view = new DataView(fingerprints.buffer, fingerprints.byteOffset);
  for (let offset = 0; offset < fingerprints.length; offset += 4) {
    if (wanted.has(view.getUint32(offset))) return true;
  }
  return false;
}
