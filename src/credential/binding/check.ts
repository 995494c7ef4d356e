import { cidOfIdentifier } from '../../base/cid.ts';
import { messageOf } from '../../base/errors.ts';
import { quote } from '../malformed.ts';
import { conclude, type Outcome, type Problem, type Verdict, type Warning } from '../verdict.ts';
import { cidsOf, computeCids, type FileCids } from './cids.ts';
import { compareCid, compareClaim, compareSha256 } from './compare.ts';

const PROBLEMS: Record<Exclude<Outcome, 'pass'>, Problem> = {
  fail: {
    reason: 'file-mismatch',
    message:
      'It is about other bytes than this file’s, so the file is another one or has been changed; get the original file.',
  },
  unknown: {
    reason: 'file-unconfirmed',
    message:
      'It names a CID that this file does not give here, though the same bytes could give it when split or hashed in another way; compute the file’s CID with the signer’s tool.',
  },
  none: {
    reason: 'file-unconfirmed',
    message:
      'It names no file by a CID or a hash, so nothing ties it to this file; check it without the file.',
  },
};

/** One match is enough. A mismatch needs every outcome that applies to be one. */
function bestOf(outcomes: Outcome[]): Outcome {
  return (['pass', 'unknown', 'fail'] as const).find((one) => outcomes.includes(one)) ?? 'none';
}

/** Where the subject's own identifier cannot decide, a signed `sha256` of it can. */
function compareSubject(subject: string, { claims }: Verdict, file: FileCids): Outcome {
  const cid = cidOfIdentifier(subject);
  const byCid = cid ? compareCid(cid.toString(), file) : 'none';
  if (byCid === 'pass' || byCid === 'fail') return byCid;
  const byHash = bestOf(
    claims
      .filter((claim) => claim.attribute === 'sha256' && claim.subject === subject)
      .map(({ value }) => compareSha256(value, file)),
  );
  return byHash === 'pass' || byHash === 'fail' ? byHash : byCid;
}

function contradictions({ claims }: Verdict, file: FileCids): Warning[] {
  return claims
    .filter((claim) => compareClaim(claim, file) === 'fail')
    .map(({ attribute }) => ({
      code: 'claim-contradicts-file',
      message: `It is about this file, but the ${quote(attribute)} that it states is not the file’s.`,
    }));
}

function amend(verdict: Verdict, binding: Outcome, problem?: Problem): Verdict {
  const { reason, message } = verdict;
  const checks = { ...verdict.checks, binding };
  if (!problem) return { ...verdict, checks };
  return conclude({
    ...verdict,
    checks,
    problems: [...(reason ? [{ reason, message }] : []), problem],
  });
}

/** The verdict, with whether any of its subjects is this file. */
export async function checkBinding(verdict: Verdict, file: Blob | Uint8Array): Promise<Verdict> {
  let cids: FileCids;
  try {
    cids = await (ArrayBuffer.isView(file) ? computeCids([file]) : cidsOf(file));
  } catch (error) {
    const message = `The file to compare it with could not be read (${messageOf(error)}); try again.`;
    return amend(verdict, 'unknown', { reason: 'file-unconfirmed', message });
  }
  const outcome = bestOf(verdict.subjects.map((subject) => compareSubject(subject, verdict, cids)));
  if (outcome !== 'pass')
    return amend(verdict, outcome === 'fail' ? 'fail' : 'unknown', PROBLEMS[outcome]);
  return amend(
    { ...verdict, warnings: [...verdict.warnings, ...contradictions(verdict, cids)] },
    'pass',
  );
}
