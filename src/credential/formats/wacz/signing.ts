import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../../../base/bytes.ts';
import type { Root } from '../../keys/certificates/chain.ts';
import { type Check, fail, none, pass, unknown } from './findings.ts';
import type { Kept } from './kept.ts';
import { DIGEST_PATH, readDigest, sha256In } from './manifest.ts';
import { checkSignature, type SignatureFindings, withoutSigner } from './signature.ts';

export interface Signing extends SignatureFindings {
  /** `datapackage-digest.json` states the manifest's hash. */
  digest: Check;
}

/** Checks each link from the manifest to its signer, offline. It needs none of the content. */
export async function checkSigning(kept: Kept, roots: Root[]): Promise<Signing> {
  const unsigned = withoutSigner(none('The archive is not signed.'));
  if (!kept.digest) {
    return { ...unsigned, digest: none('The archive does not state its manifest’s hash.') };
  }
  const digest = readDigest(kept.digest);
  if (!digest) {
    return {
      ...withoutSigner(unknown('unreadable-digest', 'Any signature is in the damaged digest.')),
      digest: fail('unreadable-digest', `${DIGEST_PATH} is damaged.`),
    };
  }
  const manifestSha256 = toHex(sha256(kept.manifest));
  // A draft of the specification had the second name.
  const signedData = digest.signedData ?? digest.signatureData;
  const signing = signedData
    ? await checkSignature(signedData, `sha256:${manifestSha256}`, roots)
    : unsigned;
  return { ...signing, digest: checkDigest(sha256In(digest.hash), manifestSha256) };
}

/** A timestamp is evidence beside the signature, so a failed one refutes nothing. */
export function isRefuted({ digest, checks }: Signing): boolean {
  return [digest, checks.signature, checks.certificate].some(({ outcome }) => outcome === 'fail');
}

function checkDigest(stated: string | undefined, computed: string): Check {
  if (!stated) return unknown('unsupported-algorithm', 'The digest is not a SHA-256 hash.');
  return stated === computed
    ? pass('The manifest matches its stated hash.')
    : fail('altered-manifest', 'The manifest was changed after its hash was taken.');
}
