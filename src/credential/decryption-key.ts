import { fromBase64, fromHex } from '../base/bytes.ts';
import { canonicalCid, parseCid } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import { decodeText } from './input/text.ts';
import { KEY_BYTES } from './secretbox.ts';

export interface ParsedKey {
  key: Uint8Array;
  /** From a file named as Starling's tools name it: the file's canonical CID, and the attribute. */
  cid?: string;
  attribute?: string;
}

function fromText(input: Uint8Array | string): Uint8Array | undefined {
  try {
    const text = (typeof input === 'string' ? input : decodeText(input)).replace(/\s/g, '');
    const hex = /^(?:0x)?([\da-f]{64})$/i.exec(text)?.[1];
    return hex ? fromHex(hex) : fromBase64(text);
  } catch {
    return undefined;
  }
}

function fromBytes(bytes: Uint8Array): Uint8Array | undefined {
  // An editor adds a line break to a raw key that it saves.
  const raw = ['', '10', '13,10'].includes(bytes.subarray(KEY_BYTES, KEY_BYTES + 3).join());
  return raw ? new Uint8Array(bytes.subarray(0, KEY_BYTES)) : fromText(bytes);
}

/** Reads a decryption key: 32 raw bytes, or hex or base64. Throws `bad-key` for anything else. */
export function parseKey(input: Uint8Array | string, fileName = ''): ParsedKey {
  const key = typeof input === 'string' ? fromText(input) : fromBytes(input);
  if (key?.length !== KEY_BYTES) {
    throw new CodedError(
      'bad-key',
      'A key is 32 bytes: a raw .key file, 64 hex digits, or base64.',
    );
  }
  const [, cidText = '', attribute] = /^([^_]+)_(.+)\.key$/i.exec(fileName) ?? [];
  const cid = parseCid(cidText);
  return cid ? { key, cid: canonicalCid(cid), attribute } : { key };
}
