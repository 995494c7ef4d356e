import { sha256 } from '@noble/hashes/sha2.js';
import { type Bytes, toBase64Url } from '../../../base/bytes.ts';
import { type Binding, fileChecksOf, judgeBinding, whenAtHand } from '../../binding/file-checks.ts';
import type { Examination, ExamineOptions } from '../../examination.ts';
import { conclude, type Problem, type Warning } from '../../verdict.ts';
import { badManifest } from './archive.ts';
import { attributesOf } from './claims.ts';
import type { WaczSignature } from './findings.ts';
import { compareWith } from './from-file.ts';
import { readKept } from './kept.ts';
import { readManifest } from './manifest.ts';
import { rootsFor } from './roots.ts';
import { judgeSigner } from './signer.ts';
import { checkSigning } from './signing.ts';

const matched = ({ checks }: Binding): string =>
  `the archive was at hand ${whenAtHand(checks)} and matched`;

function unsigned(binding: Binding): Problem {
  const caveat =
    'nothing in it shows who made it, and whoever changed it could change its manifest too';
  return {
    reason: 'no-proof',
    message:
      binding.outcome === 'pass'
        ? `The archive has no signature of its own. It was at hand ${whenAtHand(binding.checks)} and matched its manifest, but ${caveat}.`
        : `The archive has no signature of its own, so ${caveat}. ${binding.problems[0]?.message}`,
  };
}

function verified({ domain, timestamp }: WaczSignature, binding: Binding): string {
  const time = timestamp?.time.slice(0, 16).replace('T', ' ');
  return domain
    ? `Signed by ${domain} no later than ${time} UTC, and ${matched(binding)}. That shows who vouched for the capture, not that its pages are true.`
    : `The signature holds, and ${matched(binding)}. Anyone can sign with an anonymous key, also after changing the content, so rely on it only if you know the key.`;
}

/**
 * Judges what was kept of an archive. The signature is verified afresh. The binding is that of
 * `options.file`, or else what was recorded when the archive was at hand.
 */
export async function examineKept(
  bytes: Uint8Array,
  { now = new Date(), file, trustLists, answers = [] }: ExamineOptions,
): Promise<Examination> {
  const kept = readKept(bytes);
  const manifest = readManifest(kept.manifest);
  if (!manifest) throw badManifest();
  const binding = judgeBinding(
    file
      ? await compareWith(kept, file instanceof Blob ? file : new Blob([file as Bytes]))
      : fileChecksOf(bytes, answers),
  );
  const signing = await checkSigning(kept, rootsFor(trustLists));
  const { checks, problems, warnings, ...who } = judgeSigner(signing, now);
  const { signature } = signing;
  const stampedAt = checks.timestamp === 'pass' ? signature?.timestamp?.time : undefined;

  const isProven = checks.signature === 'pass' && binding.outcome !== 'fail';
  const attributes = isProven && {
    ...attributesOf(kept, manifest),
    signed_by: who.signer?.list && who.signer.name,
    signed_at: stampedAt,
  };
  // A collection is a subject so that the archive is found from it. Nobody signed anything about it.
  const own = binding.checks.flatMap(({ cid, isContainer }) =>
    isContainer ? [] : `urn:cid:${cid}`,
  );
  const notes = binding.checks.flatMap(({ outcome, note }) => (outcome === 'pass' && note) || []);

  const verdict = conclude({
    ...who,
    format: 'wacz',
    subjects: [...new Set([...own, ...binding.subjects])],
    checks: { model: 'pass', binding: binding.outcome, ...checks },
    claims: (own.length > 0 ? own : ['']).flatMap((subject) =>
      Object.entries(attributes || {}).flatMap(([attribute, value]) =>
        value ? [{ subject, attribute, value }] : [],
      ),
    ),
    problems: [
      ...problems,
      ...binding.problems,
      ...(checks.signature === 'none' ? [unsigned(binding)] : []),
    ],
    warnings: [
      ...warnings,
      ...Array.from(new Set(notes), (message): Warning => ({ code: 'maker-fault', message })),
      ...binding.warnings,
    ],
  });
  if (verdict.status === 'verified' && signature) verdict.message = verified(signature, binding);

  return {
    verdict,
    identity: toBase64Url(sha256(bytes)),
    details: {
      types: ['Web archive'],
      expandedTypes: [],
      claimedTime: isProven ? (stampedAt ?? manifest.created) : undefined,
      stampedAt: isProven ? stampedAt : undefined,
      fileChecks: binding.checks,
    },
    matchable: () => ({}),
    answers,
  };
}
