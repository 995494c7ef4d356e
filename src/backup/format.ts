import { sha256 } from '@noble/hashes/sha2.js';
import { toHex, toUtf8 } from '../base/bytes.ts';
import { CodedError } from '../base/errors.ts';

// The layout is described in docs/storage.md.
export const MAGIC = toUtf8('attestation-wallet backup\n');
export const VERSION = 1;

/** As JSON. With the rows before it in its batch, a row must fit one message of 64 MiB. */
const MAX_ROW_BYTES = 60 * 1024 * 1024;
/** Far above that, for backups from before rows were bounded. No engine parses a longer text. */
export const MAX_FRAME_BYTES = 512 * 1024 * 1024;

const MESSAGES = {
  'not-a-backup': 'This file is not an Attestation Wallet backup.',
  'newer-backup': 'This backup was made by a newer version. Update Attestation Wallet to open it.',
  'wrong-backup-passphrase': 'That passphrase does not open this backup.',
  'backup-cut-off': 'This backup is cut off before its end. Copy or download it again.',
  'unwritable-row': 'The wallet holds a record that a backup cannot hold, so none was made.',
  'backup-damaged': 'This backup was changed or damaged after it was made. Use another copy.',
};

export class BackupError extends CodedError<keyof typeof MESSAGES> {
  constructor(code: keyof typeof MESSAGES) {
    super(code, MESSAGES[code]);
  }
}

export function fitsBackup(json: string): boolean {
  // A character takes at most three bytes.
  return json.length * 3 <= MAX_ROW_BYTES || toUtf8(json).length <= MAX_ROW_BYTES;
}

export function startsLikeBackup(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Binds each frame to its header and its position, so that none can be moved or left out. */
export function framePlace(header: Uint8Array, index: number): string {
  return `${toHex(sha256(header))}/${index}`;
}
