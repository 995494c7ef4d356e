// How far a request proved who it is from, given the certificates that the user trusts.
import { fromBase64 } from '../../base/bytes.ts';
import { readCertificate } from '../../credential/keys/certificates/certificate.ts';
import { checkOwnChain, subjectOf } from '../../credential/keys/certificates/own-lists.ts';
import { addressOf } from '../../credential/online/addresses.ts';
import type { TrustList } from '../../credential/trust-list.ts';
import type { Verifier } from './verifier.ts';

export interface VerifierName {
  signer:
    | { kind: 'certified'; name: string; list: string }
    | { kind: 'did'; did: string; isOnWeb: boolean }
    | { kind: 'uncertified' | 'unchecked' | 'nobody' };
  /** Only a claim. */
  statedName?: string;
}

export async function nameOf(
  { signer, statedName }: Verifier,
  lists: TrustList[],
  now: Date,
): Promise<VerifierName> {
  if (signer.kind === 'did')
    return { signer: { ...signer, isOnWeb: addressOf(signer.did) !== undefined }, statedName };
  if (signer.kind !== 'certificate') return { signer, statedName };

  const [leaf, ...offered] = signer.certificates.map((one) => readCertificate(fromBase64(one)));
  const standing = leaf && (await checkOwnChain(leaf, offered, lists, now));
  if (!standing || !('list' in standing)) return { signer: { kind: 'uncertified' }, statedName };
  const name = signer.dnsName ?? subjectOf(leaf);
  return { signer: { kind: 'certified', name, list: standing.list.name }, statedName };
}
