import { isMap, type Json } from '../../../../../base/json.ts';

/** The bytes 0xd9 0x5d in base64url, and a third that is even for a base proof, up to 0x09. */
const HEADER = /^u2V0(?:([ACEGI])|[BDFHJ])/;

/**
 * By its value alone. A base proof holds the key that hides what is withheld, whatever suite it
 * names, and whether or not its features are supported.
 */
export function roleOf(proof: Json): 'base' | 'derived' | undefined {
  const value = isMap(proof) ? proof.proofValue : undefined;
  const [header, isBase] = (typeof value === 'string' && HEADER.exec(value)) || [];
  return header === undefined ? undefined : isBase ? 'base' : 'derived';
}
