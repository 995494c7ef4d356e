import { conclude } from '../../verdict.ts';
import type { FileContainer } from './container.ts';

/**
 * RFC 9052: perhaps the tags of a CWT and of COSE_Sign1 or COSE_Sign, then an array of four that
 * starts with the protected header, a map in a byte string. No list of records starts so.
 */
const SIGNED = /^(?:\xd8\x3d)?(?:\xd2|\xd8\x62)?\x84(?:[\x40-\x57]|\x58.|\x59..)[\xa0-\xbf]/s;

/** Its payload is not taken out: without the envelope, a signed credential would look unsigned. */
export const cose: FileContainer = {
  recognises: ({ signature }) => SIGNED.test(signature),
  *open() {
    const message =
      'This is signed with COSE, which the wallet cannot check; keep the file, and ask its issuer for a JWT or a Data Integrity credential.';
    yield {
      refusal: conclude({
        checks: { model: 'unknown', signature: 'unknown', issuer: 'unknown' },
        problems: [{ reason: 'unsupported-proof', message }],
      }),
    };
  },
};
