import * as dagCbor from '@ipld/dag-cbor';
import { fromUtf8 } from '../../../base/bytes.ts';
import { isMap } from '../../../base/json.ts';
import type { Value } from '../../verdict.ts';
import type { Attestation } from './attestation.ts';
import { fitsId } from './content.ts';

/** Longer values are not worth several more encodings for the sake of a message. */
const MAX_TRIED_BYTES = 256 * 1024;

/** What Windows-1252 has at 0x80 to 0x9f. Elsewhere it agrees with Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function undoCodePage(text: string): string {
  const bytes = Uint8Array.from(text, (character) => {
    const index = WINDOWS_1252.indexOf(character);
    return index < 0 ? character.charCodeAt(0) : 0x80 + index;
  });
  return fromUtf8(bytes);
}

const ACCIDENTS: [cause: string, undo: (text: string) => string][] = [
  ['it was read in a legacy code page and saved again', undoCodePage],
  [
    'curly quotes replaced straight ones',
    (text) => text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"'),
  ],
  ['no-break spaces replaced plain ones', (text) => text.replaceAll('\u00a0', ' ')],
  ['its accents were decomposed, as some systems do', (text) => text.normalize('NFC')],
  ['its accents were recomposed, as some systems do', (text) => text.normalize('NFD')],
];

function mapText(value: Value, change: (text: string) => string): Value {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapText(item, change));
  if (!isMap(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key), mapText(item, change)]),
  );
}

function fitsWhenUndone(
  attestation: Attestation,
  value: Value,
  undo: (text: string) => string,
): boolean {
  try {
    const mended = { ...attestation, attribute: undo(attestation.attribute) };
    const bytes = dagCbor.encode(mapText(value, undo));
    return fitsId(mended, bytes, false) || fitsId(mended, bytes, true);
  } catch {
    return false;
  }
}

/**
 * The accident that explains why content does not fit its id, if one does. This only words the
 * message: a mended copy is never what gets verified or kept.
 */
export function findAccident(attestation: Attestation): string | undefined {
  const { clear, attribute } = attestation;
  if (!clear || clear.bytes.length > MAX_TRIED_BYTES) return undefined;
  const found = ACCIDENTS.find(([, undo]) => fitsWhenUndone(attestation, clear.value, undo));
  if (found) return found[0];

  // A code page that lacks a letter writes "?" or U+FFFD for it, and that cannot be undone.
  let lostLetters = false;
  mapText([attribute, clear.value], (text) => {
    lostLetters ||= /\ufffd|\?\?|\p{L}\?\p{L}/u.test(text.replace(/\bhttps?:\S+/g, ''));
    return text;
  });
  return lostLetters ? 'it seems to have lost letters to a legacy code page' : undefined;
}
