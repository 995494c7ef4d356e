import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64, toBase64Url, toUtf8 } from '../../../base/bytes.ts';
import type { Attestation, Signature } from './attestation.ts';
import type { Content } from './content.ts';
import { storedValue } from './write.ts';

// Wallets store credentials under these names, so they must never change.

/** For a copy that verifies without a key: its content and its signer. */
export function identityOfProven({ id }: Attestation, { publicKey }: Signature): string {
  return toBase64Url(sha256.create().update(id.bytes).update(publicKey).digest());
}

/** For any other: all that it says, in a form that is the same for a record and its credential. */
export function identityOfUnproven(attestation: Attestation, content: Content): string {
  const { id, subject, attribute, time, issuer, signature, unsigned, inexact } = attestation;
  const [value, encrypted] = storedValue(attestation, content);
  const binary = [id.bytes, subject.bytes, sha256(value), signature?.publicKey, signature?.bytes];
  const said = JSON.stringify([
    [content.state, attribute, time, issuer, encrypted, inexact ?? false],
    binary.map((bytes) => bytes && toBase64(bytes)),
    [...unsigned]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([path, member]) => [
        path,
        member instanceof Uint8Array ? toBase64(sha256(member)) : member,
      ]),
  ]);
  return toBase64Url(sha256(toUtf8(said)));
}
