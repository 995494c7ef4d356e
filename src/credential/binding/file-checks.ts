import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, fromUtf8, toBase64, toHex, toUtf8 } from '../../base/bytes.ts';
import { isUsualCid } from '../../base/cid.ts';
import type { Answer, FileCheck } from '../examination.ts';
import type { Outcome, Problem, Warning } from '../verdict.ts';

/*
 * Evidence that a file carries is kept without the file, so that it belongs to that file can be
 * checked only while the file is at hand. What was seen then is kept as an answer: beside the
 * evidence's bytes and never in them, since nobody signed it and anybody can send bytes.
 */

const PREFIX = 'file ';
const CONTAINER = ' container';
const OUTCOMES = ['pass', 'unknown', 'fail'] as const;

/** What the checks of files add to a verdict. */
export interface Binding {
  outcome: Outcome;
  /** Those that the outcome rests on. */
  checks: FileCheck[];
  subjects: string[];
  problems: Problem[];
  warnings: Warning[];
}

/** The record of comparing `evidence` with a file. A later one for that file replaces it. */
export function recordFileCheck(evidence: Uint8Array, check: FileCheck): Answer {
  return recordFileCheckByHash(sha256(evidence), check);
}

/** The same, given the SHA-256 hash of the evidence. */
export function recordFileCheckByHash(
  hash: Uint8Array,
  { cid, outcome, checkedAt, note, isContainer }: FileCheck,
): Answer {
  // It names the evidence, so that it says nothing of any other.
  const lines = [`${outcome} ${toHex(hash)}${isContainer ? CONTAINER : ''}`];
  const body = toBase64(toUtf8(lines.concat(note ?? []).join('\n')));
  return { name: PREFIX + cid, url: `urn:cid:${cid}`, fetchedAt: checkedAt, body };
}

function linesOf(body: string): string[] {
  try {
    return fromUtf8(fromBase64(body)).split('\n');
  } catch {
    return [];
  }
}

export function isFileCheck({ name }: Answer): boolean {
  return name.startsWith(PREFIX);
}

/** What `answers` record about exactly this evidence. */
export function fileChecksOf(evidence: Uint8Array, answers: Answer[] = []): FileCheck[] {
  return answers.some(isFileCheck) ? fileChecksByHash(sha256(evidence), answers) : [];
}

/** The same, given the SHA-256 hash of the evidence. */
export function fileChecksByHash(hash: Uint8Array, answers: Answer[]): FileCheck[] {
  const digest = toHex(hash);
  return answers.filter(isFileCheck).flatMap(({ name, fetchedAt, body }) => {
    const cid = name.slice(PREFIX.length);
    const [first = '', note] = linesOf(body);
    const outcome = OUTCOMES.find((one) => first.replace(CONTAINER, '') === `${one} ${digest}`);
    if (!outcome || !isUsualCid(cid)) return [];
    const check: FileCheck = { cid, outcome, checkedAt: fetchedAt };
    if (note) check.note = note;
    if (first.endsWith(CONTAINER)) check.isContainer = true;
    return check;
  });
}

/** "on 2025-03-01", for messages. */
export function whenAtHand(checks: FileCheck[]): string {
  const times = checks.map(({ checkedAt }) => checkedAt);
  return `on ${times.sort().at(-1)?.slice(0, 10)}`;
}

/**
 * The evidence is about the files that matched. One that did not is its subject only while none
 * has, so that an altered copy cannot spoil the evidence of the original.
 */
export function judgeBinding(all: FileCheck[]): Binding {
  const best = OUTCOMES.find((outcome) => all.some((check) => check.outcome === outcome));
  const checks = all.filter(({ outcome }) => outcome === best);
  const altered = best === 'fail' ? [] : all.filter(({ outcome }) => outcome === 'fail');
  return {
    outcome: best ?? 'unknown',
    checks,
    subjects: checks.map(({ cid }) => `urn:cid:${cid}`).sort(),
    problems: best === 'pass' ? [] : [problemOf(best, checks)],
    warnings: altered.map((check) => ({
      code: 'other-file-mismatch',
      message: `Another file, ${check.cid}, was at hand ${whenAtHand([check])} and did not match this evidence.`,
    })),
  };
}

function problemOf(outcome: 'fail' | 'unknown' | undefined, checks: FileCheck[]): Problem {
  const when = whenAtHand(checks);
  const note = checks[0]?.note;
  if (outcome === 'fail')
    return {
      reason: 'file-mismatch',
      message: note
        ? `The file was at hand ${when} and did not match. ${note}`
        : `The file was at hand ${when} and did not match: it was changed after signing, or it is another file, so get the original.`,
    };
  if (outcome === 'unknown')
    return {
      reason: 'unsupported-proof',
      message: note
        ? `The file was at hand ${when}, but could not be checked in full. ${note}`
        : `The file was at hand ${when}, but this evidence is tied to it in a way that cannot be confirmed here; try the signer’s own tool.`,
    };
  return {
    reason: 'needs-file',
    message:
      'This evidence has not been compared with its file; add the file, or name it with --file.',
  };
}
