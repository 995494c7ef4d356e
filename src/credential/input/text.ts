import { fromUtf8 } from '../../base/bytes.ts';
import { Malformed, truncated } from '../malformed.ts';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** By the byte-order mark; without one, by the zero bytes that ASCII has in UTF-16. */
export function detectEncoding(head: Uint8Array): Encoding {
  const first = head[0];
  const second = head[1];
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && second === 0 && head[3] === 0) return 'utf-16le';
  if (first === 0 && second && head[2] === 0) return 'utf-16be';
  return 'utf-8';
}

function decodeWhole(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === 'utf-8') return fromUtf8(bytes);
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/** It goes a step at a time, so that a large file is never held as one string. */
export function isUtf8(bytes: Uint8Array): boolean {
  const step = 1024 * 1024;
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += step)
      decoder.decode(bytes.subarray(at, at + step), { stream: at + step < bytes.length });
    return true;
  } catch {
    return false;
  }
}

/** Says whether undecodable bytes stop in the middle of a character, or are something else. */
function explainUndecodable(bytes: Uint8Array, encoding: Encoding): Malformed {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    return truncated();
  } catch {
    return new Malformed(
      'damaged-text',
      'This text is not valid Unicode, as happens when an editor saves it in a legacy code page such as Windows-1252; save it as UTF-8 or get the original.',
    );
  }
}

/** Text without its byte-order mark and outer white space. A code page is never guessed. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUntrimmed(bytes).trim();
}

export function decodeUntrimmed(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return decodeWhole(bytes, encoding);
  } catch {
    throw explainUndecodable(bytes, encoding);
  }
}
