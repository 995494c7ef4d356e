import { subjectKey } from '../base/cid.ts';
import type { Details } from '../credential/examination.ts';
import type { Verdict, Warning } from '../credential/verdict.ts';
import { NOT_HOLDER_BOUND } from '../presentation/holder-binding.ts';
import { oneSpelling } from '../presentation/match.ts';
import { examinePresentation } from '../presentation/verify.ts';
import { claimsOf, type PresentedClaim } from './claims.ts';
import { checkExpectations, type Expectations } from './expectations.ts';

export interface PresentationResult {
  /** The holder's proof, every credential and every expectation passed. */
  verified: boolean;
  /**
   * The first thing that did not: a verdict's reason, `no-credentials`, `wrong-subject`,
   * `issuer-not-accepted`, `wrong-type`, `not-holder-bound`, `validity-not-shown` or
   * `missing-attribute`.
   */
  reason?: string;
  message: string;
  /**
   * The holder's pseudonym at your site; for an SD-JWT that comes alone, the thumbprint of its
   * holder's key. Absent unless the holder's proof passed.
   */
  holder?: string;
  /** What was signed about the CIDs that you asked for, and by whom. Empty unless `verified`. */
  claims: PresentedClaim[];
  /** The warnings of all the verdicts, each once. */
  warnings: Warning[];
  presentation: Verdict;
  credentials: Verdict[];
}

interface Fault {
  reason?: string;
  message: string;
}

const UNBOUND: Fault = { reason: NOT_HOLDER_BOUND.code, message: NOT_HOLDER_BOUND.message };
const VERIFIED = 'The holder’s proof and every credential are verified.';

/**
 * Checks what the page API gave, or one entry of an OpenID4VP `vp_token`: a presentation, or an
 * SD-JWT with its key binding. Rejects with a `TypeError` for a wrong option, and never because of its input. Makes no request
 * unless it is given `fetch`.
 *
 * @example
 * const { verified, claims } = await verifyPresentation(body, {
 *   challenge, domain: 'https://news.example', cids, acceptedIssuers, attributes: ['location'],
 * });
 */
export async function verifyPresentation(
  input: unknown,
  expectations: Expectations,
): Promise<PresentationResult> {
  checkExpectations(expectations);
  const {
    challenge,
    domain,
    cids,
    acceptedIssuers,
    types,
    attributes,
    requireHolderBinding,
    requireValidityShown,
    ...options
  } = expectations;
  const { verdict: presentation, credentials: examined } = await examinePresentation(
    input,
    { challenge, domain },
    options,
  );
  const credentials = examined.map(({ verdict }) => verdict);
  const verdicts = [presentation, ...credentials];
  const holder = presentation.status === 'verified' ? presentation.issuer : undefined;
  const asked = cids?.map(subjectKey);
  const isAsked = (subject: string): boolean => asked?.includes(subjectKey(subject)) ?? true;
  const failed = verdicts.find(({ status }) => status !== 'verified');
  const claims = failed ? [] : claimsOf(examined).filter(({ subject }) => isAsked(subject));
  const notShown = credentials
    .flatMap(({ warnings }) => warnings)
    .find(({ code }) => code === 'validity-not-shown');

  function findFault(): Fault | undefined {
    const isUnbound = requireHolderBinding && !examined.every(({ isHolderBound }) => isHolderBound);
    // An SD-JWT that comes alone has no holder's proof but its key binding.
    if (isUnbound && presentation.format === 'sd-jwt' && presentation.reason === 'no-proof')
      return UNBOUND;
    if (failed) return { reason: failed.reason, message: failed.message };
    if ((cids ?? acceptedIssuers ?? types ?? requireHolderBinding) && credentials.length === 0) {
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
    if (types && !examined.every(({ details }) => hasTypeAmong(types, details))) {
      return {
        reason: 'wrong-type',
        message: 'A credential is of a type that is not accepted here.',
      };
    }
    if (isUnbound) return UNBOUND;
    if (requireValidityShown && notShown)
      return { reason: notShown.code, message: notShown.message };
    const missing = attributes?.find((name) => !claims.some(({ attribute }) => attribute === name));
    if (missing !== undefined) {
      return {
        reason: 'missing-attribute',
        message: `No credential gives the attribute "${missing}", which is required here.`,
      };
    }
    return undefined;
  }

  const fault = findFault();
  const warnings = new Map(
    verdicts.flatMap(({ warnings }) => warnings).map((warning) => [warning.message, warning]),
  );
  // Many sites show the message and nothing else.
  const caveats = [warnings.get(NOT_HOLDER_BOUND.message), notShown].flatMap(
    (warning) => warning?.message ?? [],
  );
  return {
    verified: !fault,
    ...(fault ?? { message: [VERIFIED, ...caveats].join(' ') }),
    ...(holder && { holder }),
    claims: fault ? [] : claims,
    warnings: [...warnings.values()],
    presentation,
    credentials,
  };
}

function hasTypeAmong(accepted: string[], { types, expandedTypes }: Details): boolean {
  return [...types, ...expandedTypes].some((type) => accepted.includes(type));
}
