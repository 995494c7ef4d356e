import { toBase64 } from '../../../base/bytes.ts';
import type { Root } from '../../keys/certificates/chain.ts';
import { certificatesIn, type TrustList } from '../../trust-list.ts';
import bundled from './roots.json' with { type: 'json' };

const BUNDLED_LIST = 'Built-in certificate authorities';

/** The bundled roots, and the user's own. The C2PA's lists vouch for no domain. */
export function rootsFor(lists: TrustList[] = []): Root[] {
  const own = lists.filter(({ kind }) => kind === 'own');
  return [
    ...bundled.map((root) => ({ ...root, list: BUNDLED_LIST })),
    ...own.flatMap(({ name, signerAnchors, allowedSigners, timestampAnchors }) => [
      ...rootsIn(signerAnchors, name, 'domain'),
      ...rootsIn(allowedSigners, name, 'signer'),
      ...rootsIn(timestampAnchors, name, 'timestamp'),
    ]),
  ];
}

function rootsIn(pem: string | undefined, list: string, purpose: string): Root[] {
  return certificatesIn(pem ?? '').map((der) => ({
    name: list,
    list,
    purposes: [purpose],
    certificate: toBase64(der),
  }));
}
