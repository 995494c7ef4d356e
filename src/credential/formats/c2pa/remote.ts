import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, fromUtf8, toBase64Url } from '../../../base/bytes.ts';
import { fileChecksOf, judgeBinding } from '../../binding/file-checks.ts';
import type { Examination, ExamineOptions, FileCheck } from '../../examination.ts';
import { Malformed, quote } from '../../malformed.ts';
import { Answers, type Lookup } from '../../online/answers.ts';
import { conclude } from '../../verdict.ts';
import { examineStore, TYPES } from './examine.ts';
import { isStore } from './extract.ts';
import { boundCid, dataHashOf } from './hard-binding.ts';
import type { Report } from './sdk/report.ts';

/** In base64 it must fit among the answers that are kept with one entry. */
const MAX_STORE_BYTES = 8 * 1024 * 1024;

/** A hash of the whole file can be compared with a CID long after the file has gone. */
function checksByCid(report: Report, seen: FileCheck[]): FileCheck[] {
  const dataHash = dataHashOf(report);
  const bound = dataHash && boundCid(dataHash);
  if (!bound) return seen;
  return seen.map((check) => ({ ...check, outcome: check.cid === bound ? 'pass' : 'fail' }));
}

function whyMissing(address: string, { answers, failure }: Lookup): string {
  const host = URL.canParse(address) ? new URL(address).host : '';
  const start = `This file’s Content Credentials are only at ${host || quote(address)}`;
  if (failure) return `${start}, and were not fetched: ${failure}`;
  if (answers.length > 0) return `${start}, which answered with something else; try again later.`;
  return `${start}, which would learn that you hold the file; if you accept that, check it online and allow that host.`;
}

/** Judges the note of a file that names its manifest store. Nobody signed that address. */
export async function examineRemote(
  note: Uint8Array,
  options: ExamineOptions,
): Promise<Examination> {
  const [, address] = fromUtf8(note).split('\n');
  if (!address) throw new Malformed('truncated', 'This note names no address; add its file again.');
  const online = new Answers(options.now ?? new Date(), options);
  const lookup = await online.lookUp(address, { maxBytes: MAX_STORE_BYTES, isIssuers: false });
  const seen = fileChecksOf(note, options.answers);
  const identity = toBase64Url(sha256(note));
  const where = {
    remoteManifest: address,
    onlineChecks: online.addresses,
    needsConsent: online.withheld,
  };

  const answer = lookup.answers.find(({ body }) => isStore(fromBase64(body.slice(0, 64))));
  if (answer) {
    const store = fromBase64(answer.body);
    const found = await examineStore(store, options, (report) => checksByCid(report, seen)).catch(
      (error: unknown) => {
        // A damaged download must not make the note itself unreadable.
        if (!(error instanceof Malformed)) throw error;
      },
    );
    if (found) {
      online.keep(answer);
      const details = { ...found.details, ...where };
      return { ...found, identity, details, answers: online.toKeep };
    }
  }

  return {
    verdict: conclude({
      format: 'c2pa',
      subjects: judgeBinding(seen).subjects,
      checks: { model: 'unknown', signature: 'unknown', issuer: 'unknown', binding: 'unknown' },
      problems: [{ reason: 'remote-manifest', message: whyMissing(address, lookup) }],
    }),
    identity,
    details: { types: TYPES, expandedTypes: [], ...where },
    matchable: () => ({}),
    answers: online.toKeep,
  };
}
