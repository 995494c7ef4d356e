// Certificates of issuers and verifiers, which only the user's own trust lists can confirm.
import { toBase64 } from '../../../base/bytes.ts';
import { certificatesIn, type TrustList } from '../../trust-list.ts';
import type { Cert } from './certificate.ts';
import { checkChain, type Root } from './chain.ts';
import type { PathProblem } from './path.ts';

/** A signer's own date is only its word, so only the present can show that a certificate holds. */
export async function checkOwnChain(
  leaf: Cert,
  offered: Cert[],
  lists: TrustList[],
  now: Date,
): Promise<{ list: TrustList } | { problem?: PathProblem }> {
  // The C2PA's lists certify cameras and editors to sign media, and nothing else.
  const own = lists.filter(({ kind }) => kind === 'own');
  const roots = own.flatMap(rootsOf);
  const result = await checkChain(leaf, { purpose: 'credential', at: now, offered, roots });
  if ('problem' in result) return result;
  const list = own.find(({ name }) => name === result.root.list);
  return list ? { list } : {};
}

/** Whom a certificate is for, in words. */
export function subjectOf({ hasName, name, dnsNames, uris }: Cert): string {
  return hasName ? name : (dnsNames[0] ?? uris[0] ?? name);
}

function rootsOf({ name, signerAnchors = '', allowedSigners = '' }: TrustList): Root[] {
  return Object.entries({ credential: signerAnchors, signer: allowedSigners }).flatMap(
    ([purpose, pem]) =>
      certificatesIn(pem).map((der) => ({
        name,
        list: name,
        purposes: [purpose],
        certificate: toBase64(der),
      })),
  );
}
