/*
 * Validates one certification path (RFC 5280, 6.1). pkijs checks the signatures, the authorities'
 * dates, their right to issue, and the policies. The rest is here because pkijs lets it pass: key
 * purposes, path length, SHA-1, a leaf's unknown critical extensions, and name constraints, which
 * it takes as met when any one of a certificate's names is permitted. The tests show each gap.
 */
import { type Certificate, CertificateChainValidationEngine } from 'pkijs';
import { type Cert, engine } from './certificate.ts';

const PURPOSES = {
  domain: { oid: '1.3.6.1.5.5.7.3.1', use: 'signing as a domain', isExclusive: false },
  // RFC 3161, 2.3: a timestamping key serves that purpose alone.
  timestamp: { oid: '1.3.6.1.5.5.7.3.8', use: 'timestamping', isExclusive: true },
  // No key purpose is registered for credentials: each ecosystem has its own, or none.
  credential: { oid: undefined, use: 'signing credentials', isExclusive: false },
};
const ANY_PURPOSE = '2.5.29.37.0';
const SIGNS_DATA = 0x80 | 0x40;

/** The values of pkijs's `resultCode` that prove a fault. It exports no names for them. */
const RESULT = { outsideValidity: 8, notAnAuthority: 14 };

export interface Terms {
  purpose: keyof typeof PURPOSES;
  /** When every certificate must have been valid. Without it, any one moment will do. */
  at: Date | undefined;
}

export interface PathProblem {
  outcome: 'fail' | 'unknown';
  code: string;
  message: string;
}

const fail = (code: string, message: string): PathProblem => ({ outcome: 'fail', code, message });
const unknown = (code: string, message: string): PathProblem => ({
  outcome: 'unknown',
  code,
  message,
});

/** What can be said of the signer's certificate before any issuer is found. pkijs needs two. */
export function checkLeaf(leaf: Cert, { purpose, at }: Terms): PathProblem | undefined {
  const { purposes = [], keyUsage = SIGNS_DATA } = leaf;
  const { oid, isExclusive } = PURPOSES[purpose];
  const isFit = oid
    ? purposes.includes(oid) && !(isExclusive && purposes.length > 1)
    : !purposes.includes(PURPOSES.timestamp.oid);
  if (!isFit || !(keyUsage & SIGNS_DATA) || leaf.isAuthority) return wrongPurpose(leaf, purpose);
  return (
    checkDates(leaf, at) ?? (leaf.hasUnknownRestriction ? unknownRestriction(leaf) : undefined)
  );
}

export function checkDates(cert: Cert, at: Date | undefined): PathProblem | undefined {
  const { notBefore, notAfter } = cert.parsed;
  return at && !(notBefore.value <= at && at <= notAfter.value) ? outsideValidity(cert) : undefined;
}

/**
 * Whether a path that holds so far, leaf first, still holds with this issuer on top. Any fault is
 * then that issuer's, which lets the message name it.
 */
export async function checkPath(
  path: Cert[],
  issuer: Cert,
  { purpose, at }: Terms,
): Promise<PathProblem | undefined> {
  return (
    (await checkIssuance(path.at(-1) as Cert, issuer)) ??
    checkRestrictions(issuer, path.length - 1, purpose) ??
    (await validate(path, issuer, at))
  );
}

async function checkIssuance(cert: Cert, issuer: Cert): Promise<PathProblem | undefined> {
  const isWeak = engine.getHashAlgorithm(cert.parsed.signatureAlgorithm) === 'SHA-1';
  const holds = isWeak
    ? undefined
    : await cert.parsed.verify(issuer.parsed, engine).catch(() => {});
  if (holds === true) return undefined;
  return holds === false
    ? fail('forged-certificate', `“${issuer.name}” did not sign the certificate “${cert.name}”.`)
    : unknown(
        'unsupported-algorithm',
        `The certificate “${cert.name}” is signed in a way that is weak or unknown to the wallet.`,
      );
}

function checkRestrictions(
  issuer: Cert,
  authoritiesBelow: number,
  purpose: Terms['purpose'],
): PathProblem | undefined {
  const { name, purposes = [ANY_PURPOSE] } = issuer;
  if (authoritiesBelow > issuer.maxPathLength) {
    return fail('chain-too-long', `The chain below “${name}” is longer than it allows.`);
  }
  const { oid } = PURPOSES[purpose];
  if (oid && !purposes.includes(oid) && !purposes.includes(ANY_PURPOSE)) {
    return wrongPurpose(issuer, purpose);
  }
  return issuer.hasUnknownRestriction ? unknownRestriction(issuer) : undefined;
}

async function validate(
  path: Cert[],
  issuer: Cert,
  at: Date | undefined,
): Promise<PathProblem | undefined> {
  const certs = [...path, issuer].map(({ parsed }) => parsed);
  const above = (cert: Certificate): Certificate[] => certs.slice(certs.indexOf(cert) + 1);
  const lastStart = Math.max(...certs.map(({ notBefore }) => notBefore.value.getTime()));
  const { result, resultCode } = await new CertificateChainValidationEngine({
    certs: certs.slice(0, 1),
    trustedCerts: [issuer.parsed],
    checkDate: at ?? new Date(lastStart),
    // This replaces the step in which pkijs checks signatures: `checkIssuance` has done that.
    findIssuer: (cert) => Promise.resolve(above(cert).slice(0, 1)),
  }).verify({}, engine);

  if (result) return undefined;
  if (resultCode === RESULT.notAnAuthority) {
    return fail('not-an-authority', `“${issuer.name}” issued a certificate, which it may not do.`);
  }
  if (resultCode !== RESULT.outsideValidity) return unknownRestriction(issuer);
  return at
    ? outsideValidity(issuer)
    : unknown('unproven-time', `The certificates up to “${issuer.name}” were never all valid.`);
}

function wrongPurpose({ name }: Cert, purpose: Terms['purpose']): PathProblem {
  const { use } = PURPOSES[purpose];
  return fail('wrong-purpose', `The certificate “${name}” was not issued for ${use}.`);
}

function outsideValidity({ name }: Cert): PathProblem {
  return fail('outside-validity', `The certificate “${name}” was not valid at the stamped time.`);
}

function unknownRestriction({ name }: Cert): PathProblem {
  return unknown(
    'unknown-restriction',
    `The certificate “${name}” is under a restriction that the wallet cannot show to be met.`,
  );
}
