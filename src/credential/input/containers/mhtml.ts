import { type FileContainer, readWhole } from './container.ts';

const EQUALS = 0x3d;
const latin1 = new TextDecoder('latin1');

/** RFC 2045, section 6.7. */
function fromQuotedPrintable(encoded: Uint8Array): Uint8Array {
  const decoded = new Uint8Array(encoded.length);
  let length = 0;
  for (let at = 0; at < encoded.length; at++) {
    const byte = encoded[at] ?? 0;
    const next =
      byte === EQUALS ? String.fromCharCode(encoded[at + 1] ?? 0, encoded[at + 2] ?? 0) : '';
    if (/^[\dA-F]{2}/.test(next)) {
      decoded[length++] = parseInt(next, 16);
      at += 2;
    } else if (/^\r?\n/.test(next)) at += next.indexOf('\n') + 1;
    else decoded[length++] = byte;
  }
  return decoded.subarray(0, length);
}

/** A page that Chromium saved as a single file. It keeps what the page showed, and drops its scripts. */
export const mhtml: FileContainer = {
  recognises: ({ signature }) => signature.startsWith('From: <Saved by Blink>'),
  async *open({ head, input, split }) {
    const boundary = /boundary="([^"]+)"/.exec(head.text)?.[1];
    if (!boundary) return;
    const bytes = await readWhole(input, 'web page');
    const { findInMarkup, splitMarkup } = await import('./markup.ts');
    // A character for each byte, so that places in the text are places in the file.
    const text = latin1.decode(bytes);
    const headers = /\nContent-Type: text\/html\r?\n(?:.+\r?\n){0,16}\r?\n/g;
    while (headers.test(text)) {
      const start = headers.lastIndex;
      const end = text.indexOf(`\n--${boundary}`, start);
      headers.lastIndex = end < 0 ? text.length : end;
      const page = fromQuotedPrintable(bytes.subarray(start, headers.lastIndex));
      yield* splitMarkup(findInMarkup(page), split);
    }
  },
};
