import { isMap, type JsonObject } from '../../base/json.ts';
import { LIMITS } from '../limits.ts';
import { notACredential, tooLarge } from '../malformed.ts';
import { startsAsCbor } from './cbor.ts';
import { parseJson } from './json.ts';
import { decodeText } from './text.ts';

export type Parsed =
  | { syntax: 'cbor'; bytes: Uint8Array }
  | { syntax: 'json'; document: JsonObject; text: string }
  | { syntax: 'jwt'; token: string };

/** Tells what one credential's bytes hold. Nothing is verified here. Throws `Malformed`. */
export function readPiece(bytes: Uint8Array): Parsed {
  if (bytes.length > LIMITS.credentialBytes) throw tooLarge();
  if (startsAsCbor(bytes)) return { syntax: 'cbor', bytes };
  const text = decodeText(bytes);
  if (/^e[wy][\w-]+\.[\w.~=-]*$/.test(text)) return { syntax: 'jwt', token: text };
  const document = text.startsWith('{') && parseJson(text);
  if (!isMap(document)) throw notACredential('This is not a JSON credential, a JWT or a record');
  return { syntax: 'json', document, text };
}
