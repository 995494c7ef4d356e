import { fromBase64 } from '../../base/bytes.ts';
import { isMap, type Json } from '../../base/json.ts';
import { parseJson } from './json.ts';
import { decodeText } from './text.ts';

/** What a JWT presentation lists, or nothing for any other token. Its signature is not checked. */
export function listedInJwt(token: string): Json | undefined {
  try {
    const payload = decodeText(fromBase64(token.split('.', 2)[1] ?? ''));
    if (!payload.includes('"verifiableCredential"')) return undefined;
    const claims = parseJson(payload);
    if (!isMap(claims) || 'vc' in claims || 'credentialSubject' in claims) return undefined;
    return (isMap(claims.vp) ? claims.vp : claims).verifiableCredential;
  } catch {
    // Examining the token will say what is wrong with it.
    return undefined;
  }
}

/** The same for an `EnvelopedVerifiablePresentation`, whose id is a JWT in a `data:` URL. */
export function listedInEnvelope(bytes: Uint8Array): Json | undefined {
  try {
    const envelope = parseJson(decodeText(bytes));
    if (!isMap(envelope) || typeof envelope.id !== 'string') return undefined;
    if ('credentialSubject' in envelope) return undefined;
    const token = /^data:application\/(?:vp\+[\w+-]*)?jwt[,;](.*)/i.exec(envelope.id)?.[1];
    return token === undefined ? undefined : listedInJwt(token);
  } catch {
    return undefined;
  }
}
