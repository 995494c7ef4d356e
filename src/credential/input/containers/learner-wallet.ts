import { Malformed } from '../../malformed.ts';
import { credentialsIn } from '../find-in-text.ts';
import type { FileContainer, Wrapper } from './container.ts';
import { arrayOf } from './reply.ts';

/*
 * A backup of the Learner Credential Wallet is a list of Universal Wallet 2020 profiles, whose
 * `contents` hold the owner's private keys beside the credentials. Only credentials leave here.
 */

const PROFILE = /"type"\s*:\s*(?:\[\s*)?"UniversalWallet2020"/;
const PRIVATE_KEY = /"(?:private|secret)Key\w*"\s*:/;
const ENCRYPTED = /"encryptedWalletContents"\s*:/;

function locked(): Malformed {
  return new Malformed(
    'not-a-credential',
    'This is another wallet’s backup, locked with a password; in that wallet, share the credentials or make a backup without a password, and add that file.',
  );
}

/** It also takes a key that has come loose from a damaged backup, so that no piece holds one. */
export const learnerWallet: Wrapper = {
  unwrap(text) {
    if (ENCRYPTED.test(text)) throw locked();
    const hasKey = PRIVATE_KEY.test(text);
    if (!hasKey && !PROFILE.test(text)) return undefined;
    const found = credentialsIn(text);
    if (found.length === 0 && PROFILE.test(text)) {
      const message =
        'This profile of a wallet backup holds no credentials, and its keys are never read; check that it is the right backup.';
      throw new Malformed('not-a-credential', message);
    }
    if (found.length === 0 || found[0] === text) {
      const message =
        'This holds a private key, which is never stored; keep it secret, and add only credentials.';
      throw new Malformed('not-a-credential', message);
    }
    // A credential that has lost a bracket runs on into the keys. It is refused as a stray item.
    return arrayOf(found.map((credential) => (PRIVATE_KEY.test(credential) ? 'null' : credential)));
  },
};

/** Its earlier form of lock: a prefix, then OpenSSL's "Salted__" in base64. */
export const lockedLearnerWallet: FileContainer = {
  recognises: ({ text }) => text.startsWith('LOCKED:U2FsdGVk'),
  open() {
    throw locked();
  },
};
