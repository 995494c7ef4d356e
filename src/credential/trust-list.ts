import { fromBase64 } from '../base/bytes.ts';

/** Certificates that confirm signers and timestamps. Each group of them is PEM text. */
export interface TrustList {
  /** What a verdict gives as `signer.list`. */
  name: string;
  /** The C2PA's official list, the interim one that came before it, or the user's own. */
  kind: 'official' | 'interim' | 'own';
  /** When it was downloaded or added. */
  date?: string;
  /** Authorities that certify signers. */
  signerAnchors?: string;
  /** Authorities that certify timestamp services. An interim list's `signerAnchors` serve as both. */
  timestampAnchors?: string;
  /** Signers' own certificates. */
  allowedSigners?: string;
  /** Further extended key usages that a signer may have, one object identifier a line. */
  keyUsages?: string;
}

/** From the most authoritative. */
export const LIST_KINDS: readonly TrustList['kind'][] = ['official', 'interim', 'own'];

/** The certificates of a PEM text, unparsed. Throws on one that is not base64. */
export function certificatesIn(pem: string): Uint8Array[] {
  const blocks = pem.matchAll(/-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g);
  return Array.from(blocks, ([, body = '']) => fromBase64(body.replace(/\s/g, '')));
}

/** A list whose certificates, authorities' or signers' own, confirm both signers and timestamps. */
export function ownTrustList(name: string, pem: string): TrustList {
  return { name, kind: 'own', signerAnchors: pem, timestampAnchors: pem, allowedSigners: pem };
}

export function isTrustList(value: unknown): value is TrustList {
  const list = Object(value) as Record<keyof TrustList, unknown>;
  const isText = (text: unknown): boolean => text === undefined || typeof text === 'string';
  const groups = [list.signerAnchors, list.timestampAnchors, list.allowedSigners];
  return (
    typeof list.name === 'string' &&
    LIST_KINDS.some((kind) => kind === list.kind) &&
    [list.date, list.keyUsages].every(isText) &&
    groups.some((pem) => pem !== undefined) &&
    groups.every((pem) => pem === undefined || holdsCertificates(pem))
  );
}

function holdsCertificates(pem: unknown): boolean {
  try {
    return typeof pem === 'string' && certificatesIn(pem).length > 0;
  } catch {
    return false;
  }
}
