import { fromBase64 } from '../../../base/bytes.ts';
import { asArray, type Json } from '../../../base/json.ts';
import { toDateTime } from '../../dates.ts';
import {
  type Cert,
  MAX_CERTIFICATES,
  namesDomain,
  publicJwkOf,
  readCertificate,
} from '../../keys/certificates/certificate.ts';
import { checkOwnChain, subjectOf } from '../../keys/certificates/own-lists.ts';
import { keyFromJwk, type PublicKey } from '../../keys/public-key.ts';
import { quote } from '../../malformed.ts';
import type { TrustList } from '../../trust-list.ts';
import type { Problem } from '../../verdict.ts';

/** What the certificates in a token's `x5c` show about its signer. */
export interface Certified {
  /** Absent when it is of an unsupported kind. */
  key?: PublicKey;
  name: string;
  /** The signer's identifier, for a token that names no issuer. */
  fingerprint: string;
  validUntil: string;
  /** The list that confirms the key as the issuer's, or why none does. */
  standing: { list: TrustList } | Problem;
}

/** Nothing if `x5c` holds no readable certificates. */
export async function checkCertificates(
  x5c: Json,
  issuer: string | undefined,
  lists: TrustList[],
  now: Date,
): Promise<Certified | undefined> {
  const [leaf, ...offered] = readChain(x5c);
  if (!leaf) return undefined;
  return {
    key: keyFromJwk(publicJwkOf(leaf)),
    name: subjectOf(leaf),
    fingerprint: `urn:x509:sha256:${leaf.sha256}`,
    validUntil: toDateTime(leaf.parsed.notAfter.value.getTime()),
    standing: await standingOf(leaf, offered, issuer, lists, now),
  };
}

function readChain(x5c: Json): Cert[] {
  try {
    return asArray(x5c)
      .slice(0, MAX_CERTIFICATES)
      .map((text) => readCertificate(fromBase64(typeof text === 'string' ? text : '')));
  } catch {
    return [];
  }
}

async function standingOf(
  leaf: Cert,
  offered: Cert[],
  issuer: string | undefined,
  lists: TrustList[],
  now: Date,
): Promise<Certified['standing']> {
  if (issuer !== undefined && !namesIssuer(leaf, issuer)) {
    const message = `Its certificate does not name its issuer, ${quote(issuer)}, so anyone may have signed it; check it online, or ask the issuer.`;
    return { reason: 'issuer-unconfirmed', message };
  }
  const result = await checkOwnChain(leaf, offered, lists, now);
  if ('list' in result) return result;

  const { code, message: cause = '' } = result.problem ?? {};
  if (code === 'outside-validity') {
    const message =
      'A certificate of its issuer is out of date, so whose key signed it is not proven; ask the issuer for a new credential.';
    return { reason: 'certificate-expired', message };
  }
  const message =
    code === 'unknown-root'
      ? 'The signature holds, but no certificate that you trust confirms its issuer; add one that does.'
      : `${cause.replace(/\.$/, '')}, so its issuer is not confirmed; ask the issuer.`;
  return { reason: 'issuer-unconfirmed', message };
}

/** Only an address can be certified. A DID's own document says which keys are its own. */
function namesIssuer(leaf: Cert, issuer: string): boolean {
  if (!/^https?:\/\//i.test(issuer) || !URL.canParse(issuer)) return false;
  const { href, protocol, hostname, username, password } = new URL(issuer);
  if (username || password) return false;
  if (leaf.uris.some((uri) => URL.canParse(uri) && new URL(uri).href === href)) return true;
  return protocol === 'https:' && namesDomain(leaf, hostname);
}
