import type { Piece } from '../examination.ts';
import { LIMITS } from '../limits.ts';
import { Malformed, notACredential, quote, refusalFor, tooLarge, truncated } from '../malformed.ts';
import { Cursor, decodeCbor, MAJOR, startsAsCbor } from './cbor.ts';
import type { ByteWindow } from './window.ts';

const LONGEST_HEAD = 9;
/** How far into a map to look for what tells a record from a map of records. */
const PEEK_BYTES = 64 * 1024;

/** Passes one item and returns it; or returns nothing, holding nothing, if it is too large. */
async function takeItem(input: ByteWindow): Promise<Uint8Array | undefined> {
  let cursor = new Cursor(input.bytes);
  let passed = 0;
  for (let left = 1; ; left += cursor.children - 1) {
    const needed = left > 0 ? LONGEST_HEAD : 0;
    while (cursor.at + needed > input.bytes.length) {
      if (passed + cursor.at > LIMITS.credentialBytes) {
        const dropped = Math.min(cursor.at, input.bytes.length);
        input.pass(dropped);
        passed += dropped;
        cursor.at -= dropped;
      }
      const grew = await input.more();
      cursor = new Cursor(input.bytes, cursor.at);
      if (grew) continue;
      if (cursor.at > input.bytes.length) throw truncated();
      break;
    }
    if (left === 0) break;
    cursor.head();
    cursor.at += cursor.contentLength;
  }
  const item =
    passed + cursor.at > LIMITS.credentialBytes ? undefined : input.bytes.slice(0, cursor.at);
  input.pass(cursor.at);
  return item;
}

/** Yields each key of the map at the cursor, which then stands at that key's value. */
function* keysAt(cursor: Cursor): Generator<string> {
  cursor.head();
  for (let left = cursor.major === MAJOR.map ? cursor.argument : 0; left > 0; left--) {
    cursor.head();
    yield cursor.text();
    cursor.item();
  }
}

/**
 * The server's map of attribute to record. An attribute may well be called "signature" or
 * "attestation", so the keys one level down decide: there, only a record has those.
 */
function isMapOfRecords(bytes: Uint8Array): boolean {
  const cursor = new Cursor(bytes);
  try {
    const keys = keysAt(cursor);
    while (!keys.next().done) {
      for (const inner of keysAt(new Cursor(bytes, cursor.at))) {
        if (inner === 'attestation') return true;
        if (inner === 'CID' || inner === 'pubKey') return false;
      }
    }
  } catch {
    // Cut off or damaged: reading it as one record will say which.
  }
  return false;
}

function pieceOf(item: Uint8Array | undefined, place: string): Piece {
  return item ? { place, bytes: item } : { place, refusal: refusalFor(tooLarge(), 'authattr') };
}

async function* members(input: ByteWindow): AsyncGenerator<Piece, void, undefined> {
  const cursor = new Cursor(input.bytes);
  cursor.head();
  input.pass(cursor.at);
  let inStrayRun = false;
  for (let number = 1; number <= cursor.argument; number++) {
    const key = cursor.major === MAJOR.map && (await takeItem(input));
    const place = key ? nameOf(key, number) : `item ${number}`;
    const item = await takeItem(input);
    const stray = item !== undefined && (item[0] ?? 0) >> 5 !== MAJOR.map;
    if (!stray) yield pieceOf(item, place);
    else if (!inStrayRun)
      yield { place, refusal: refusalFor(notACredential('This is not a record')) };
    inStrayRun = stray;
  }
}

function nameOf(key: Uint8Array, number: number): string {
  try {
    const name = decodeCbor(key);
    if (typeof name === 'string') return `attribute ${quote(name)}`;
  } catch {
    // The key is only a label, and its record may be sound.
  }
  return `item ${number}`;
}

/** Records, arrays of records and maps of attribute to record, one after another. */
export async function* splitCbor(input: ByteWindow): AsyncGenerator<Piece, void, undefined> {
  try {
    for (let number = 1; await input.reach(1); number++) {
      await input.reach(PEEK_BYTES);
      if (!startsAsCbor(input.bytes)) {
        // Tools add a line break after what they save.
        if ((input.bytes[0] ?? 0) > 0x20)
          throw notACredential('What follows the records is not one');
        input.pass(1);
      } else if ((input.bytes[0] ?? 0) >> 5 === MAJOR.array || isMapOfRecords(input.bytes)) {
        yield* members(input);
      } else {
        const item = await takeItem(input);
        const alone = number === 1 && !(await input.reach(1));
        yield alone && item ? { bytes: item } : pieceOf(item, `record ${number}`);
      }
    }
  } catch (error) {
    // CBOR has no landmarks, so nothing after a broken head can be found again.
    if (!(error instanceof Malformed)) throw error;
    yield { refusal: refusalFor(error) };
  }
}
