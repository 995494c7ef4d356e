import type { Findings, Outcome, Problem, Reason, Warning } from '../../verdict.ts';
import type { Check, WaczSignature } from './findings.ts';
import { isRefuted, type Signing } from './signing.ts';

type SignerFindings = Pick<Findings, 'checks' | 'problems' | 'issuer' | 'signer'> & {
  warnings: Warning[];
};

const CLEAN_COPY = 'ask its publisher for a clean copy';
const OTHER_TOOL = 'check it with its maker’s tool';

function problem(reason: Reason, { message }: Check, advice: string): Problem {
  return { reason, message: `${message.replace(/\.$/, '')}; ${advice}.` };
}

function signatureProblems({ digest, checks: { signature } }: Signing): Problem[] {
  const isAltered = ({ code }: Check): boolean =>
    code === 'altered-manifest' || code === 'other-manifest';
  return [digest, signature].flatMap((check) => {
    if (check.outcome === 'unknown') return problem('unsupported-proof', check, OTHER_TOOL);
    if (check.outcome !== 'fail') return [];
    return problem(isAltered(check) ? 'content-mismatch' : 'bad-signature', check, CLEAN_COPY);
  });
}

function certificateProblems(check: Check, signature: WaczSignature, now: Date): Problem[] {
  const { notBefore = '', notAfter = '' } = signature.certificate ?? {};
  if (check.outcome === 'pass') return [];
  if (check.code === 'outside-validity') {
    const isEarly = (signature.timestamp?.time ?? notBefore) < notBefore;
    return [problem(isEarly ? 'not-yet-valid' : 'expired', check, CLEAN_COPY)];
  }
  if (check.outcome === 'fail') return [problem('issuer-mismatch', check, CLEAN_COPY)];
  const hasRunOut = check.code === 'unproven-time' && new Date(notAfter) < now;
  const advice = 'ask its publisher who signed it, and add their certificates if you trust them';
  return [problem(hasRunOut ? 'certificate-expired' : 'issuer-unconfirmed', check, advice)];
}

function validityOf({ outcome, code }: Check): Outcome {
  if (code === 'outside-validity') return 'fail';
  return outcome === 'pass' ? 'pass' : 'unknown';
}

/** The links from the manifest to its signer, in the words of a verdict. */
export function judgeSigner(signing: Signing, now: Date): SignerFindings {
  const { signature: stated, digest } = signing;
  const { signature, timestamp, certificate } = signing.checks;
  const problems = signatureProblems(signing);
  const outcome = digest.outcome === 'fail' ? 'fail' : signature.outcome;
  if (!stated) return { checks: { signature: outcome }, problems, warnings: [] };
  if (stated.kind === 'anonymous') {
    const issuer = `urn:spki:sha256:${stated.keySha256}`;
    return { issuer, checks: { signature: outcome, issuer: 'pass' }, problems, warnings: [] };
  }

  const name = stated.domain ?? '';
  const list = outcome === 'pass' && !isRefuted(signing) ? stated.list : undefined;
  const code = timestamp.outcome === 'fail' ? 'timestamp-failed' : 'timestamp-unconfirmed';
  return {
    // Certificates are renewed every few days, so the signer is the domain (RFC 4501).
    issuer: `dns:${name.toLowerCase()}`,
    signer: { name, ...(list && { list }) },
    checks: {
      signature: outcome,
      issuer: certificate.code === 'outside-validity' ? 'unknown' : certificate.outcome,
      validity: validityOf(certificate),
      timestamp: timestamp.code === 'no-timestamp' ? 'none' : timestamp.outcome,
    },
    problems: [...problems, ...certificateProblems(certificate, stated, now)],
    warnings: timestamp.outcome === 'pass' ? [] : [{ code, message: timestamp.message }],
  };
}
