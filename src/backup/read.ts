import * as v from 'valibot';
import { type Bytes, equalBytes, fromUtf8 } from '../base/bytes.ts';
import { isMap } from '../base/json.ts';
import { keyFromPassphrase } from '../base/passphrase.ts';
import { unseal } from '../base/seal.ts';
import { type Batch, isBatch, isUnknownBatch } from './contents.ts';
import { BackupError, framePlace, MAGIC, MAX_FRAME_BYTES, VERSION } from './format.ts';

const within = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

/** Bounded, because the header is read before anything vouches for it. */
const StretchingSchema = v.object({
  salt: v.pipe(v.string(), v.base64(), v.minLength(24)),
  memoryKiB: within(128, 1024 * 1024),
  passes: within(1, 16),
  lanes: within(1, 16),
});

export interface OpenBackup {
  createdAt: string;
  /**
   * Reads the file from its start each time. A fault is thrown where it is met. So is a table
   * from a newer version, unless the caller undertakes to report it.
   */
  batches: (
    onProgress?: (done: number) => void,
    onUnknownTable?: (name: string) => void,
  ) => AsyncGenerator<Batch>;
}

export async function openBackup(file: Blob, passphrase: string): Promise<OpenBackup> {
  const start = await bytesOf(file.slice(0, MAGIC.length));
  if (start.length === 0 || !equalBytes(start, MAGIC.subarray(0, start.length))) {
    throw new BackupError('not-a-backup');
  }
  const header = await frameAt(file, MAGIC.length);
  const { version, stretching } = parseMap(header.content);
  if (typeof version === 'number' && version > VERSION) throw new BackupError('newer-backup');
  if (version !== VERSION || !v.is(StretchingSchema, stretching))
    throw new BackupError('backup-damaged');

  const first = await frameAt(file, header.end);
  const key = await keyFromPassphrase(passphrase, stretching);
  const opening = await unseal(key, framePlace(header.content, 0), first.content);
  if (!opening) throw new BackupError('wrong-backup-passphrase');

  return {
    createdAt: String(parseMap(opening).createdAt),
    async *batches(onProgress, onUnknownTable) {
      for (let index = 1, offset = first.end; ; index++) {
        const frame = await frameAt(file, offset);
        const content = parseMap(
          await unseal(key, framePlace(header.content, index), frame.content),
        );
        offset = frame.end;
        if (content.end === true && offset === file.size) return;
        if (isBatch(content)) yield content;
        else if (!isUnknownBatch(content)) throw new BackupError('backup-damaged');
        else if (onUnknownTable) onUnknownTable(content.table);
        else throw new BackupError('newer-backup');
        onProgress?.(offset / file.size);
      }
    },
  };
}

async function frameAt(file: Blob, offset: number): Promise<{ content: Bytes; end: number }> {
  const start = offset + 4;
  if (start > file.size) throw new BackupError('backup-cut-off');
  const length = new DataView(await file.slice(offset, start).arrayBuffer()).getUint32(0);
  if (length > MAX_FRAME_BYTES) throw new BackupError('backup-damaged');
  if (start + length > file.size) throw new BackupError('backup-cut-off');
  return { content: await bytesOf(file.slice(start, start + length)), end: start + length };
}

function parseMap(bytes: Bytes | undefined): Record<string, unknown> {
  try {
    const value: unknown = bytes && JSON.parse(fromUtf8(bytes));
    if (isMap(value)) return value;
  } catch {
    // Reported below, like any other content that is no map.
  }
  throw new BackupError('backup-damaged');
}

async function bytesOf(blob: Blob): Promise<Bytes> {
  return new Uint8Array(await blob.arrayBuffer());
}
