import { notACredential } from '../../malformed.ts';
import { credentialJsonIn } from '../credential-json.ts';
import type { Evidence } from '../format.ts';
import type { Attestation } from './attestation.ts';
import { isAuthAttrCredential, readCredential } from './read-credential.ts';
import { readRecord } from './read-record.ts';

export function isAttestation({ parsed }: Evidence): boolean {
  const document = credentialJsonIn(parsed);
  return document ? isAuthAttrCredential(document) : parsed.syntax === 'cbor';
}

/** The attestation in a record or a credential. Throws `Malformed`. */
export function readAttestation({ parsed }: Evidence): Attestation {
  if (parsed.syntax === 'json') return readCredential(parsed.document, parsed.text);
  if (parsed.syntax === 'cbor') return readRecord(parsed.bytes);
  throw notACredential('This is not an attestation');
}
