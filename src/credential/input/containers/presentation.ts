import { fromBase64 } from '../../../base/bytes.ts';
import { isMap } from '../../../base/json.ts';
import { parseJson } from '../json.ts';
import { decodeText } from '../text.ts';
import type { Wrapper } from './container.ts';

/** What a JWT presentation lists. Its signature is not checked. */
export const jwtPresentation: Wrapper = {
  unwrap(token) {
    if (token.startsWith('{')) return undefined;
    try {
      const payload = decodeText(fromBase64(token.split('.', 2)[1] ?? ''));
      if (!payload.includes('"verifiableCredential"')) return undefined;
      const claims = parseJson(payload);
      if (!isMap(claims) || 'vc' in claims || 'credentialSubject' in claims) return undefined;
      const listed = (isMap(claims.vp) ? claims.vp : claims).verifiableCredential;
      return listed === undefined ? undefined : JSON.stringify([listed].flat());
    } catch {
      // Examining the token will say what is wrong with it.
      return undefined;
    }
  },
};

/** The same for an `EnvelopedVerifiablePresentation`, whose id is a JWT in a `data:` URL. */
export const envelopedPresentation: Wrapper = {
  unwrap(text) {
    if (!text.includes('"data:')) return undefined;
    try {
      const envelope = parseJson(text);
      if (!isMap(envelope) || typeof envelope.id !== 'string') return undefined;
      if ('credentialSubject' in envelope) return undefined;
      const token = /^data:application\/(?:vp\+[\w+-]*)?jwt[,;](.*)/i.exec(envelope.id)?.[1];
      return token === undefined ? undefined : jwtPresentation.unwrap(token);
    } catch {
      return undefined;
    }
  },
};
