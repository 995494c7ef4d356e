import { ObjectIdentifier, OctetString } from 'asn1js';
import { Certificate, SignedData, type SignerInfo, TimeStampResp, TSTInfo } from 'pkijs';
import { type Bytes, equalBytes, fromBase64 } from '../../../base/bytes.ts';
import {
  type Cert,
  engine,
  MAX_CERTIFICATES,
  readCertificate,
  readPem,
} from '../../keys/certificates/certificate.ts';
import { checkChain, type Root } from '../../keys/certificates/chain.ts';
import { type Check, fail, pass, unknown } from './findings.ts';

const TST_INFO = '1.2.840.113549.1.9.16.1.4';
const CONTENT_TYPE = '1.2.840.113549.1.9.3';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const HASHES: Record<string, string> = {
  '2.16.840.1.101.3.4.2.1': 'SHA-256',
  '2.16.840.1.101.3.4.2.2': 'SHA-384',
  '2.16.840.1.101.3.4.2.3': 'SHA-512',
};

interface Token {
  info: TSTInfo;
  infoBytes: Bytes;
  signer: SignerInfo;
  certificates: Cert[];
}

export interface TimeStampResult {
  check: Check;
  /** Only when the check passed. */
  proven?: { time: Date; rootSha256: string };
}

/** Checks that an RFC 3161 response, in base64, stamps `message` and comes from a known authority. */
export async function checkTimeStamp(
  message: Bytes,
  { response, pem, roots }: { response: string; pem: string; roots: Root[] },
): Promise<TimeStampResult> {
  const token = readToken(response, pem);
  if (!token) return { check: fail('unreadable-timestamp', 'The timestamp is unreadable.') };

  const { info, signer, certificates } = token;
  const imprintHash = HASHES[info.messageImprint.hashAlgorithm.algorithmId];
  const signerHash = HASHES[signer.digestAlgorithm.algorithmId];
  if (!imprintHash || !signerHash) {
    const reason = 'The timestamp uses a hash that is weak or unknown to the wallet.';
    return { check: unknown('unsupported-algorithm', reason) };
  }
  if (!(await isDigestOf(message, imprintHash, info.messageImprint.hashedMessage))) {
    return { check: fail('wrong-imprint', 'The timestamp was made for another signature.') };
  }
  const authority = await findSigner(token, signerHash);
  if (!authority) {
    return { check: fail('bad-timestamp', 'The timestamp’s own signature does not hold.') };
  }

  // The token is intact, but anyone can make one: its time counts only if the chain holds.
  const time = info.genTime;
  const purpose = 'timestamp';
  const chain = await checkChain(authority, { offered: certificates, roots, purpose, at: time });
  if ('problem' in chain) return { check: chain.problem };
  return {
    check: pass(`A timestamp authority under ${chain.root.name} saw this signature.`),
    proven: { time, rootSha256: chain.root.sha256 },
  };
}

function readToken(response: string, pem: string): Token | undefined {
  try {
    const { status, timeStampToken } = TimeStampResp.fromBER(fromBase64(response));
    const signed = new SignedData({ schema: timeStampToken?.content });
    const { eContentType, eContent } = signed.encapContentInfo;
    const [signer] = signed.signerInfos;
    // Status 0 and 1 are the two kinds of "granted".
    if (Number(status.status) > 1 || eContentType !== TST_INFO || !eContent || !signer) {
      return undefined;
    }
    const infoBytes = new Uint8Array(eContent.getValue());
    const enclosed = (signed.certificates ?? [])
      .filter((certificate) => certificate instanceof Certificate)
      .slice(0, MAX_CERTIFICATES)
      .map((certificate) => readCertificate(new Uint8Array(certificate.toSchema().toBER())));
    const certificates = [...readPem(pem), ...enclosed];
    return { info: TSTInfo.fromBER(infoBytes), infoBytes, signer, certificates };
  } catch {
    return undefined;
  }
}

/** The certificate whose key signed the token's content (RFC 5652, 5.4 and 5.6). */
async function findSigner(token: Token, hash: string): Promise<Cert | undefined> {
  const { signedAttrs, signature, signatureAlgorithm } = token.signer;
  const attribute = (id: string): unknown =>
    signedAttrs?.attributes.find(({ type }) => type === id)?.values[0];
  const contentType = attribute(CONTENT_TYPE);
  const coversContent =
    contentType instanceof ObjectIdentifier &&
    contentType.getValue() === TST_INFO &&
    (await isDigestOf(token.infoBytes, hash, attribute(MESSAGE_DIGEST)));
  if (!signedAttrs || !coversContent) return undefined;

  for (const cert of token.certificates) {
    const key = cert.parsed.subjectPublicKeyInfo;
    const holds = await engine
      .verifyWithPublicKey(signedAttrs.encodedValue, signature, key, signatureAlgorithm, hash)
      .catch(() => false);
    if (holds) return cert;
  }
  return undefined;
}

async function isDigestOf(data: Bytes, hash: string, stated: unknown): Promise<boolean> {
  const digest = new Uint8Array(await crypto.subtle.digest(hash, data));
  return stated instanceof OctetString && equalBytes(digest, stated.valueBlock.valueHexView);
}
