import { toUtf8 } from '../base/bytes.ts';
import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import { parseDateTime } from '../credential/dates.ts';
import type { Audience, Ground, Piece, VerifyOptions } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { recognise } from '../credential/formats/index.ts';
import { type Parsed, readPiece } from '../credential/input/piece.ts';
import { Malformed, refusalFor } from '../credential/malformed.ts';
import { environmentOf } from '../credential/online/environment.ts';
import { storedAnswerWarnings } from '../credential/online/stored-answers.ts';
import { checkOptions } from '../credential/options.ts';
import {
  audienceProblems,
  checkProofs,
  idOf,
  PRESENTATION_FORMAT,
} from '../credential/presentation-proof.ts';
import { conclude, type Problem, type Verdict } from '../credential/verdict.ts';
import { examineEach } from '../credential/verify.ts';
import { coverageOf } from './covered.ts';
import { type Presented, presentedBy, withBinding } from './holder-binding.ts';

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

    const { document, holder } = readPresentation(piece);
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
    if (verdict.status === 'verified') verdict.message = SIGNED_FOR_AUDIENCE;

    const credentials: Presented[] = [];
    for await (const { examination } of examineEach(piecesOf(coverage.credentials), options))
      credentials.push(await presentedBy(holder, examination, audience));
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

const EXPIRED: Problem = {
  reason: 'expired',
  message: 'The holder’s proof has expired; ask for a new presentation.',
};

const NOT_AS_SIGNED: Problem = {
  reason: 'unsafe-context',
  message:
    'The credentials that it lists are not those that its holder signed; ask for a new presentation.',
};

function bytesOf(input: unknown): Uint8Array {
  if (input instanceof Uint8Array) return input;
  return toUtf8(typeof input === 'string' ? input : JSON.stringify(input ?? null));
}

function readPresentation(piece: Parsed): { document: JsonObject; holder: string } {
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

function* piecesOf(listed: Json[]): Generator<Piece> {
  for (const item of listed)
    yield { bytes: toUtf8(typeof item === 'string' ? item : JSON.stringify(item)) };
}
