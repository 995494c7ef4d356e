import { toUtf8 } from '../../base/bytes.ts';
import { LIMITS } from '../limits.ts';
import {
  AT_SIGN,
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from './ascii.ts';

/**
 * Why a scan stopped. `list`: just after the colon of a presentation's `verifiableCredential`.
 * `broken`: at a byte that JSON cannot have there.
 */
export type Stop = 'end' | 'more' | 'list' | 'broken';

const LIST_KEY = toUtf8('"verifiableCredential"');
const LOCKED_WALLET_KEY = toUtf8('"encryptedWalletContents"');
const SUBJECT_KEY = toUtf8('"credentialSubject"');

function hasAt(bytes: Uint8Array, at: number, expected: Uint8Array): boolean {
  for (let index = 0; index < expected.length; index++) {
    if (bytes[at + index] !== expected[index]) return false;
  }
  return true;
}

/**
 * Finds where one JSON object or string ends, without building it, across any number of reads.
 * `JSON.parse`, which the tests compare it with, needs the whole text and tells no positions. They
 * are needed to keep each credential's own bytes, and to go on after a damaged one.
 */
export class JsonScanner {
  /** Where the scan has got to. */
  at = 0;
  tooDeep = false;
  private hasSubject = false;
  private isLockedWallet = false;
  private depth = 0;
  private inString = false;
  private stringStart = 0;
  private valueMayStart = true;

  /** Whether it is a credential, and no container. A locked wallet only takes the shape of one. */
  get isCredential(): boolean {
    return this.hasSubject && !this.isLockedWallet;
  }

  /** Forgets bytes that the caller has let go of. */
  shift(length: number): void {
    this.at -= length;
    this.stringStart -= length;
  }

  scan(bytes: Uint8Array): Stop {
    let { at } = this;
    while (at < bytes.length) {
      if (this.inString) {
        let byte = bytes[at];
        while (byte !== QUOTE && byte !== NEWLINE && byte !== undefined) {
          byte = bytes[(at += byte === BACKSLASH ? 2 : 1)];
        }
        if (byte === undefined) break;
        if (byte === NEWLINE) return this.stop('broken', at);
        at++;
        this.inString = false;
        if (this.depth === 0) return this.stop('end', at);
        continue;
      }

      const byte = bytes[at++] ?? 0;
      if (byte <= SPACE) continue;
      if (byte === QUOTE) {
        this.inString = true;
        this.stringStart = at - 1;
      } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        if (!this.valueMayStart) return this.stop('broken', at - 1);
        if (++this.depth > LIMITS.depth) this.tooDeep = true;
      } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        if (--this.depth === 0) return this.stop('end', at);
      } else if (byte === COLON && this.depth === 1) {
        this.valueMayStart = true;
        this.hasSubject ||= hasAt(bytes, this.stringStart, SUBJECT_KEY);
        if (!this.hasSubject && hasAt(bytes, this.stringStart, LIST_KEY))
          return this.stop('list', at);
      } else if (byte === COLON && this.depth === 2) {
        this.isLockedWallet ||= hasAt(bytes, this.stringStart, LOCKED_WALLET_KEY);
      } else if (byte > CLOSE_BRACE || byte === AT_SIGN) {
        // Text has turned up outside its quotes, so the brackets can no longer be trusted.
        return this.stop('broken', at - 1);
      }
      this.valueMayStart = byte === COLON || byte === COMMA || byte === OPEN_BRACKET;
    }
    return this.stop('more', at);
  }

  private stop(why: Stop, at: number): Stop {
    this.at = at;
    return why;
  }
}
