import { type Bytes, concatBytes, toUtf8 } from '../base/bytes.ts';
import { keyFromPassphrase, newStretching } from '../base/passphrase.ts';
import { seal } from '../base/seal.ts';
import { isRow, soundPartsOf, type TableName } from './contents.ts';
import { BackupError, fitsBackup, framePlace, MAGIC, VERSION } from './format.ts';

const FRAME_CHARACTERS = 2 * 1024 * 1024;

type Stream<Item> = Iterable<Item> | AsyncIterable<Item>;

/** Rows as the wallet gave them, which nothing has checked yet. */
export interface Rows {
  table: TableName;
  rows: [string, unknown][];
}

/** A row that a reader would refuse. If `partly`, the rest of it is in the backup. */
export interface Omission {
  table: TableName;
  key: string;
  partly: boolean;
}

/**
 * Writes only what `openBackup` reads. Any other row is thrown as `unwritable-row`, unless the
 * caller undertakes to report it: then the backup goes on without it.
 */
export function writeBackup(
  batches: Stream<Rows>,
  passphrase: string,
  now: Date,
  onOmission: (omission: Omission) => void = refuse,
): AsyncGenerator<Bytes> {
  return writeFrames(readableContents(batches, onOmission), passphrase, now);
}

function refuse(): never {
  throw new BackupError('unwritable-row');
}

async function* readableContents(
  batches: Stream<Rows>,
  onOmission: (omission: Omission) => void,
): AsyncGenerator<string> {
  for await (const { table, rows } of batches) {
    const contentOf = (texts: string[]): string => `{"table":"${table}","rows":[${texts.join()}]}`;
    let [texts, size] = [[] as string[], 0];
    for (const [key, row] of rows) {
      const whole = textOf(table, key, row);
      const text = whole ?? (table === 'evidence' && textOf(table, key, soundPartsOf(row)));
      if (!whole) onOmission({ table, key, partly: Boolean(text) });
      if (!text) continue;
      if (size > 0 && size + text.length > FRAME_CHARACTERS) {
        yield contentOf(texts);
        [texts, size] = [[], 0];
      }
      texts.push(text);
      size += text.length;
    }
    if (size > 0) yield contentOf(texts);
  }
}

/** Judged as it will be read back, since JSON turns an infinite number into null. */
function textOf(table: TableName, key: string, row: unknown): string | undefined {
  const text = JSON.stringify([key, row]);
  return fitsBackup(text) && isRow(table, (JSON.parse(text) as unknown[])[1]) ? text : undefined;
}

/** Seals each JSON text as a frame, whatever it holds. */
export async function* writeFrames(
  contents: Stream<string>,
  passphrase: string,
  now: Date,
): AsyncGenerator<Bytes> {
  const stretching = newStretching();
  const key = await keyFromPassphrase(passphrase, stretching);
  const header = toUtf8(JSON.stringify({ version: VERSION, stretching }));
  let index = 0;
  const sealed = async (content: string): Promise<Bytes> =>
    framed(await seal(key, framePlace(header, index++), toUtf8(content)));

  yield concatBytes(MAGIC, framed(header));
  yield await sealed(JSON.stringify({ createdAt: now.toISOString() }));
  for await (const content of contents) yield await sealed(content);
  yield await sealed(JSON.stringify({ end: true }));
}

function framed(content: Bytes): Bytes {
  const frame = new Uint8Array(4 + content.length);
  new DataView(frame.buffer).setUint32(0, content.length);
  frame.set(content, 4);
  return frame;
}
