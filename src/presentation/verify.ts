import { toUtf8 } from '../base/bytes.ts';
import type { Json } from '../base/json.ts';
import type { Audience, Ground, Piece, VerifyOptions } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { recognise } from '../credential/formats/index.ts';
import { readPiece } from '../credential/input/piece.ts';
import { refusalFor } from '../credential/malformed.ts';
import { environmentOf } from '../credential/online/environment.ts';
import { storedAnswerWarnings } from '../credential/online/stored-answers.ts';
import { checkOptions } from '../credential/options.ts';
import { conclude, type Problem, type Verdict } from '../credential/verdict.ts';
import { examineEach } from '../credential/verify.ts';
import { type Presented, presentedBy, withBinding } from './holder-binding.ts';
import { checkHolderProof } from './holder-proof.ts';

export interface PresentationFindings {
  /** On the holder's proof alone. Its `issuer` is the holder. */
  verdict: Verdict;
  credentials: Presented[];
}

/**
 * Judges a presentation, as bytes, text or parsed JSON, and each credential in it. An SD-JWT with its
 * key binding is a presentation of itself. Never throws on input.
 */
export async function examinePresentation(
  input: unknown,
  audience: Audience,
  given: VerifyOptions = {},
): Promise<PresentationFindings> {
  const options = { ...checkOptions(given), inputWork: { done: 0 } };
  try {
    const bytes = bytesOf(input);
    const piece = readPiece(bytes);
    if (piece.syntax === 'jwt' && recognise(bytes).format.bindToHolder)
      return await examineSelfPresented(bytes, audience, options);

    const environment = environmentOf(options);
    const { findings, listed } = await checkHolderProof(piece, audience, environment);
    const keyLists = environment.answers.relied.map((answer): Ground => ({
      check: 'issuer',
      answer,
    }));
    const warnings = [...findings.warnings, ...storedAnswerWarnings(keyLists, options.answers)];
    const verdict = conclude({ ...findings, warnings });
    if (verdict.status === 'verified') verdict.message = SIGNED_FOR_AUDIENCE;

    const credentials: Presented[] = [];
    for await (const { examination } of examineEach(piecesOf(listed), options))
      credentials.push(await presentedBy(findings.issuer, examination, audience));
    return { verdict, credentials };
  } catch (error) {
    return { verdict: refusalFor(error), credentials: [] };
  }
}

async function examineSelfPresented(
  bytes: Uint8Array,
  audience: Audience,
  options: VerifyOptions,
): Promise<PresentationFindings> {
  const examination = await examine(bytes, options);
  const { status, format } = examination.verdict;
  if (status === 'malformed') return { verdict: examination.verdict, credentials: [] };
  const verdict =
    (await examination.holderProof?.(audience)) ??
    conclude({
      format,
      checks: { model: 'pass', signature: 'unknown', issuer: 'unknown' },
      problems: [UNBOUND],
    });
  const isBound = verdict.status === 'verified';
  if (isBound) verdict.message = SIGNED_FOR_AUDIENCE;
  return { verdict, credentials: [withBinding(examination, isBound)] };
}

const SIGNED_FOR_AUDIENCE = 'The holder signed this presentation for this challenge and domain.';

const UNBOUND: Problem = {
  reason: 'no-proof',
  message:
    'Its issuer bound it to no key, so anyone could present it; ask for a credential that is bound to its holder.',
};

function bytesOf(input: unknown): Uint8Array {
  if (input instanceof Uint8Array) return input;
  return toUtf8(typeof input === 'string' ? input : JSON.stringify(input ?? null));
}

function* piecesOf(listed: Json[]): Generator<Piece> {
  for (const item of listed)
    yield { bytes: toUtf8(typeof item === 'string' ? item : JSON.stringify(item)) };
}
