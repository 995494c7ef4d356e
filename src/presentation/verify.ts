import { toUtf8 } from '../base/bytes.ts';
import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import { parseDateTime } from '../credential/dates.ts';
import type { Examination, Ground, Piece, VerifyOptions } from '../credential/examination.ts';
import type { Audience } from '../credential/formats/format.ts';
import { readPiece } from '../credential/input/piece.ts';
import { Malformed, refusalFor } from '../credential/malformed.ts';
import { environmentOf } from '../credential/online/environment.ts';
import { storedAnswerWarnings } from '../credential/online/stored-answers.ts';
import { checkOptions } from '../credential/options.ts';
import { checkProofs, idOf, PRESENTATION_FORMAT } from '../credential/presentation-proof.ts';
import { conclude, type Problem, type Verdict } from '../credential/verdict.ts';
import { examineEach } from '../credential/verify.ts';
import { coverageOf } from './covered.ts';
import { mayBeAnothers, NOT_HOLDER_BOUND } from './holder-binding.ts';

export type { Audience };

export interface PresentationFindings {
  /** On the holder's proof alone. Its `issuer` is the holder. */
  verdict: Verdict;
  credentials: Examination[];
}

/** Judges a presentation, as bytes, text or parsed JSON, and each credential in it. Never throws on input. */
export async function examinePresentation(
  input: unknown,
  audience: Audience,
  given: VerifyOptions = {},
): Promise<PresentationFindings> {
  const options = checkOptions(given);
  try {
    const { document, holder } = readPresentation(input);
    const environment = environmentOf(options);
    const proof = await checkProofs(
      document,
      { controller: holder, purpose: 'authentication' },
      environment,
    );
    const stated = (proof.signed ?? proof.stated)?.options;
    const expires = parseDateTime(stated?.expires);
    const expired = expires !== undefined && expires < environment.now.getTime();
    const coverage = coverageOf(document, proof.signed?.document ?? document);
    const keyLists = environment.answers.relied.map((answer): Ground => ({
      check: 'issuer',
      answer,
    }));
    const verdict = conclude({
      format: PRESENTATION_FORMAT,
      checks: {
        model: 'pass',
        signature: proof.signature,
        issuer: proof.issuer,
        validity: expires === undefined ? 'none' : expired ? 'fail' : 'pass',
      },
      problems: [
        ...proof.problems,
        ...(stated ? audienceProblems(stated, audience) : []),
        ...(expired ? [EXPIRED] : []),
        ...(coverage.isWhole ? [] : [NOT_AS_SIGNED]),
      ],
      issuer: holder,
      unsigned: proof.signed?.unsigned ?? [],
      warnings: [...proof.warnings, ...storedAnswerWarnings(keyLists, options.answers)],
    });
    if (verdict.status === 'verified')
      verdict.message = 'The holder signed this presentation for this challenge and domain.';

    const credentials: Examination[] = [];
    for await (const { examination } of examineEach(piecesOf(coverage.credentials), options)) {
      if (mayBeAnothers(holder, examination.verdict))
        examination.verdict.warnings.push({ ...NOT_HOLDER_BOUND });
      credentials.push(examination);
    }
    return { verdict, credentials };
  } catch (error) {
    return { verdict: refusalFor(error), credentials: [] };
  }
}

const EXPIRED: Problem = {
  reason: 'expired',
  message: 'The holder’s proof has expired; ask for a new presentation.',
};

const NOT_AS_SIGNED: Problem = {
  reason: 'unsafe-context',
  message:
    'The credentials that it lists are not those that its holder signed; ask for a new presentation.',
};

function readPresentation(input: unknown): { document: JsonObject; holder: string } {
  const text =
    typeof input === 'string' || input instanceof Uint8Array
      ? input
      : JSON.stringify(input ?? null);
  const piece = readPiece(typeof text === 'string' ? toUtf8(text) : text);
  if (piece.syntax !== 'json' || !asArray(piece.document.type).includes('VerifiablePresentation')) {
    throw new Malformed(
      'bad-model',
      'This is not a presentation with an embedded proof; check that it is the right file.',
    );
  }
  const holder = holderOf(piece.document);
  if (typeof holder !== 'string' || !URL.canParse(holder)) {
    throw new Malformed('bad-model', 'This presentation names no holder; ask for a signed one.');
  }
  return { document: piece.document, holder };
}

/** `holder` is optional. Without it the holder is the DID whose key made the only proof. */
function holderOf({ holder, proof }: JsonObject): Json | undefined {
  if (holder !== undefined) return isMap(holder) ? holder.id : holder;
  const [only, ...others] = asArray(proof);
  if (!isMap(only) || others.length > 0) return undefined;
  return /^did:[^#?/]+/.exec(idOf(only.verificationMethod) ?? '')?.[0];
}

function audienceProblems(proof: JsonObject, { challenge, domain }: Audience): Problem[] {
  const problems: Problem[] = [];
  if (!challenge || proof.challenge !== challenge) {
    problems.push({
      reason: 'wrong-challenge',
      message: 'It answers another challenge, so it may be a replay; ask for a new presentation.',
    });
  }
  if (!asArray(proof.domain).includes(domain)) {
    problems.push({
      reason: 'wrong-domain',
      message: 'It was made for another site; ask the holder for one made for yours.',
    });
  }
  return problems;
}

function* piecesOf(listed: Json[]): Generator<Piece> {
  for (const item of listed)
    yield { bytes: toUtf8(typeof item === 'string' ? item : JSON.stringify(item)) };
}
