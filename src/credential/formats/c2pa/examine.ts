import { sha256 } from '@noble/hashes/sha2.js';
import { type Bytes, toBase64Url, toHex } from '../../../base/bytes.ts';
import { hashParts } from '../../../base/hash/parts.ts';
import { fileChecksByHash, judgeBinding, whenAtHand } from '../../binding/file-checks.ts';
import type { Examination, ExamineOptions, FileCheck, Ingredient } from '../../examination.ts';
import { Malformed, quote } from '../../malformed.ts';
import { LIST_KINDS } from '../../trust-list.ts';
import { conclude, type Outcome, type Problem, type Warning } from '../../verdict.ts';
import { activeCodes, has, problemsOfStore } from './codes.ts';
import { compare } from './compare.ts';
import { contentOf, signerNameOf } from './content.ts';
import { rawCidOf } from './hard-binding.ts';
import { readBytes, readResource, STORE_TYPE } from './sdk/read.ts';
import { activeOf, type Report } from './sdk/report.ts';
import { settingsFor } from './sdk/settings.ts';
import { rasterTypeOf } from './signatures.ts';
import { firstConfirmingList, judgeSigner } from './signer.ts';
import { signingCertificate } from './signing-certificate.ts';

export const TYPES = ['ContentCredentials'];

function unreadable(cause: string): Malformed {
  return new Malformed(
    'unreadable',
    `These Content Credentials are damaged, or from before the standard (${quote(cause)}); get the original file.`,
  );
}

/** The SDK reports no success for a signature whose certificate is out of date, but still a failure. */
function signatureOf({ summary }: Report, problems: Problem[]): Outcome {
  if (problems.some(({ reason }) => reason === 'bad-signature' || reason === 'content-mismatch'))
    return 'fail';
  const { success, failure } = activeCodes(summary);
  const wasChecked =
    has(success, 'claimSignature.validated') || has(failure, 'signingCredential.expired');
  return wasChecked ? 'pass' : 'unknown';
}

function warningsOn(report: Report, ingredients: Ingredient[]): Warning[] {
  const warnings: Warning[] = ingredients
    .filter(({ flaws }) => flaws.length > 0)
    .map(({ title, flaws }) => ({
      code: 'broken-ingredient',
      message: `The Content Credentials of ${title ? `the ingredient ${quote(title)}` : 'an ingredient'} do not hold (${quote(flaws.join(', '))}), so its history is not proven.`,
    }));
  if (
    Object.keys(activeOf(report)?.assertions ?? {}).some((label) =>
      label.startsWith('cawg.identity'),
    )
  )
    warnings.push({
      code: 'identity-unchecked',
      message: 'A creator’s identity is attached, which is not checked here, so it is not shown.',
    });
  return warnings;
}

/**
 * Judges a manifest store. The signature is verified afresh. The binding is that of `options.file`,
 * or else what `recorded` gives from the times when a file was at hand.
 */
export async function examineStore(
  store: Uint8Array,
  options: ExamineOptions,
  recorded?: (report: Report) => FileCheck[],
): Promise<Examination> {
  const { now = new Date(), file, trustLists = [], answers = [] } = options;
  const lists = LIST_KINDS.flatMap((kind) => trustLists.filter((list) => list.kind === kind));
  const reading = await readBytes(STORE_TYPE, store, settingsFor(lists));
  if ('failure' in reading) throw unreadable(reading.failure);
  const { report } = reading;
  const { summary } = report;
  const manifest = summary.manifests[summary.active_manifest ?? ''];
  if (!manifest) throw unreadable('no manifest');

  // A store with a thumbnail is large enough for native hashing to count.
  const hash = await hashParts('SHA-256', [store]);
  const checkNow = async (file: Blob): Promise<FileCheck> => ({
    cid: await rawCidOf(file, {}),
    outcome: await compare(store, report, file),
    checkedAt: new Date().toISOString(),
  });
  const binding = judgeBinding(
    file
      ? [await checkNow(file instanceof Blob ? file : new Blob([file as Bytes]))]
      : (recorded?.(report) ?? fileChecksByHash(hash, answers)),
  );

  const problems = problemsOfStore(summary);
  const signature = signatureOf(report, problems);
  if (signature === 'unknown')
    problems.push({
      reason: 'unsupported-proof',
      message:
        'The signature on these Content Credentials could not be checked; try the signer’s own tool.',
    });
  const name = signerNameOf(manifest) ?? 'An unnamed signer';
  const certificate = signingCertificate(store, manifest.label);
  const signing = { report, manifest, name, certificate };
  const signer = judgeSigner(signing, lists, now);
  signer.list &&= await firstConfirmingList(store, signing, lists, signer.list);

  const isSound = signature === 'pass' && problems.length === 0;
  const content = isSound ? contentOf(summary, manifest) : undefined;
  // What was signed about one file says nothing of a file that differs from it.
  const shown = binding.outcome === 'fail' ? undefined : content;
  const verdict = conclude({
    format: 'c2pa',
    issuer: certificate && `urn:x509:sha256:${toHex(sha256(certificate))}`,
    signer: { name, ...(signer.list && signature === 'pass' && { list: signer.list.name }) },
    subjects: binding.subjects,
    checks: {
      model: problems.some(({ reason }) => reason === 'bad-model') ? 'fail' : 'pass',
      signature,
      binding: binding.outcome,
      ...signer.checks,
    },
    claims: (binding.subjects.length > 0 ? binding.subjects : ['']).flatMap((subject) =>
      Object.entries(shown?.attributes ?? {}).flatMap(([attribute, value]) =>
        value === undefined ? [] : [{ subject, attribute, value }],
      ),
    ),
    problems: [...problems, ...binding.problems, ...signer.problems],
    warnings: [
      ...signer.warnings,
      ...warningsOn(report, shown?.ingredients ?? []),
      ...binding.warnings,
    ],
  });
  if (verdict.status === 'verified')
    verdict.message = `The signature holds, a trust list confirms the signer, and the file was at hand ${whenAtHand(binding.checks)} and matched.`;

  const signedAt = content?.attributes.signed_at as string | undefined;
  const thumbnail = shown && manifest.thumbnail?.identifier;
  const thumbnails = [thumbnail, ...(shown?.ingredients ?? []).map((one) => one.thumbnail)];
  return {
    verdict,
    identity: toBase64Url(hash),
    details: {
      types: TYPES,
      expandedTypes: [],
      claimedTime: signedAt,
      stampedAt: signer.checks.timestamp === 'pass' ? signedAt : undefined,
      validUntil: signer.validUntil,
      fileChecks: binding.checks,
      trustList: signer.list && {
        name: signer.list.name,
        kind: signer.list.kind,
        date: signer.list.date,
      },
      ingredients: shown?.ingredients,
      thumbnail,
    },
    matchable: () => ({}),
    async thumbnail(name) {
      if (!thumbnails.includes(name)) return undefined;
      const bytes = await readResource(store, name).catch(() => undefined);
      const mediaType = bytes && rasterTypeOf(bytes);
      return bytes && mediaType ? { mediaType, bytes } : undefined;
    },
    answers,
  };
}
