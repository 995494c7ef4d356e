import { subjectKey } from '../base/cid.ts';
import type { VerifyOptions } from '../credential/examination.ts';
import type { Claim, Verdict } from '../credential/verdict.ts';
import { oneSpelling } from '../presentation/match.ts';
import { examinePresentation } from '../presentation/verify.ts';

export interface Expectations extends VerifyOptions {
  /** The challenge that your server issued, and has just redeemed. */
  challenge: string;
  /** Your site's origin, from your own configuration. For OpenID4VP, `origin:` comes before it. */
  domain: string;
  /** There must be a credential, and each must be about one of these CIDs. */
  cids?: string[];
  /** Anyone can make a key and sign, so without this list a claim may be anyone's. */
  acceptedIssuers?: string[];
}

export interface PresentationResult {
  /** The holder's proof, every credential and every expectation passed. */
  verified: boolean;
  /** The first thing that did not: a verdict's reason, `no-credentials`, `wrong-subject` or `issuer-not-accepted`. */
  reason?: string;
  message: string;
  /** The holder's pseudonym at your site. Absent unless the holder's proof passed. */
  holder?: string;
  /** What was signed about the CIDs that you asked for, and by whom. Empty unless `verified`. */
  claims: (Claim & { issuer: string })[];
  presentation: Verdict;
  credentials: Verdict[];
}

interface Fault {
  reason?: string;
  message: string;
}

/** Never throws on input, and makes no request unless it is given `fetch`. */
export async function verifyPresentation(
  input: unknown,
  expectations: Expectations,
): Promise<PresentationResult> {
  const { challenge, domain, cids, acceptedIssuers, ...options } = expectations;
  const { verdict: presentation, credentials: examined } = await examinePresentation(
    input,
    { challenge, domain },
    options,
  );
  const credentials = examined.map(({ verdict }) => verdict);
  const asked = cids?.map(subjectKey);
  const isAsked = (subject: string): boolean => asked?.includes(subjectKey(subject)) ?? true;

  function findFault(): Fault | undefined {
    const failed = [presentation, ...credentials].find(({ status }) => status !== 'verified');
    if (failed) return { reason: failed.reason, message: failed.message };
    if ((cids ?? acceptedIssuers) && credentials.length === 0) {
      return { reason: 'no-credentials', message: 'The presentation holds no credential.' };
    }
    if (asked && !credentials.every(({ subjects }) => subjects.some(isAsked))) {
      return {
        reason: 'wrong-subject',
        message: 'A credential is about a file that was not asked for.',
      };
    }
    if (
      acceptedIssuers &&
      !credentials.every(({ issuer = '' }) => acceptedIssuers.map(oneSpelling).includes(issuer))
    ) {
      return {
        reason: 'issuer-not-accepted',
        message: 'A credential is signed by a key that is not accepted here.',
      };
    }
    return undefined;
  }

  const fault = findFault();
  const claims = credentials.flatMap(({ claims, issuer = '' }) =>
    claims.filter(({ subject }) => isAsked(subject)).map((claim) => ({ ...claim, issuer })),
  );
  return {
    verified: !fault,
    ...(fault ?? { message: 'The holder’s proof and every credential are verified.' }),
    ...(presentation.status === 'verified' && { holder: presentation.issuer }),
    claims: fault ? [] : claims,
    presentation,
    credentials,
  };
}
