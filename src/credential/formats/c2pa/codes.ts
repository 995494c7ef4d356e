import { quote } from '../../malformed.ts';
import type { Problem } from '../../verdict.ts';
import type { Code, Codes, Summary } from './sdk/report.ts';

/* The SDK's overall state says `Invalid` of much that was never altered, so only its codes count. */

const BINDING = /^assertion\.(dataHash|bmffHash|boxesHash|collectionHash)\.(?!redacted)/;
/** Whose certificate it is, and when it held: each is judged by itself. */
const SIGNER = /^(signingCredential\.|timeStamp\.|cawg\.|claimSignature\.outsideValidity)/;
const BAD_SIGNATURE = /^claimSignature\.(mismatch|missing)$/;
const ALTERED =
  /^(assertion\.(hashedURI\.mismatch|missing|undeclared)|hashedURI\.|ingredient\.\w+\.(mismatch|missing))/;

export function activeCodes({ validation_results }: Summary): Codes {
  return validation_results?.activeManifest ?? { success: [], informational: [], failure: [] };
}

/** What the SDK finds in earlier manifests beyond what their users recorded on taking them in. */
function laterCodes({ validation_results }: Summary): Codes[] {
  return (validation_results?.ingredientDeltas ?? []).map((delta) => delta.validationDeltas);
}

export function has(codes: Code[], name: string): boolean {
  return codes.some(({ code }) => code === name);
}

/** An update manifest has no hard binding, so its parent's counts. The SDK checks only that one. */
export function bindingOf(summary: Summary): 'pass' | 'fail' | 'unknown' {
  const all = [activeCodes(summary), ...laterCodes(summary)];
  const among = (list: keyof Codes): Code[] =>
    all.flatMap((codes) => codes[list]).filter(({ code }) => BINDING.test(code));
  const failures = among('failure');
  if (failures.some(({ code }) => code.endsWith('.mismatch'))) return 'fail';
  const matches = among('success').some(({ code }) => code.endsWith('.match'));
  return matches && failures.length === 0 ? 'pass' : 'unknown';
}

/** The failures that say something against an ingredient: an unknown signer does not. */
export function flawsAmong(codes: Code[]): string[] {
  const names = codes.map(({ code }) => code);
  const isHarmless = (name: string): boolean =>
    (SIGNER.test(name) && !name.endsWith('.revoked')) ||
    /\.(match|validated|insideValidity|accessible|unknownProvenance)$/.test(name);
  return [...new Set(names.filter((name) => !isHarmless(name)))];
}

/** What is wrong with the store itself. A failure that is not known here is never passed over. */
export function problemsOfStore(summary: Summary): Problem[] {
  const own = activeCodes(summary).failure.filter(
    ({ code }) => !BINDING.test(code) && !SIGNER.test(code),
  );
  // The signer saw these manifests whole, so they were changed after it signed.
  const earlier = laterCodes(summary).flatMap(({ failure }) =>
    failure.filter(({ code }) => ALTERED.test(code)),
  );
  return [...own, ...earlier].map(({ code }) => problemOf(code));
}

function problemOf(code: string): Problem {
  if (BAD_SIGNATURE.test(code))
    return {
      reason: 'bad-signature',
      message: 'The signature on these Content Credentials does not hold; get the original file.',
    };
  if (ALTERED.test(code))
    return {
      reason: 'content-mismatch',
      message: 'These Content Credentials were changed after signing; get the original file.',
    };
  if (code === 'algorithm.unsupported')
    return {
      reason: 'unsupported-proof',
      message:
        'These Content Credentials use an algorithm that is not read here; try the signer’s own tool.',
    };
  return {
    reason: 'bad-model',
    message: `These Content Credentials break a rule of the C2PA standard, ${quote(code)}; ask their signer for a sound copy.`,
  };
}
