import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import { CLOCK_SKEW_MS, parseDateTime } from '../credential/dates.ts';
import type { Audience } from '../credential/examination.ts';
import type { Parsed } from '../credential/input/piece.ts';
import { Malformed } from '../credential/malformed.ts';
import type { Environment } from '../credential/online/environment.ts';
import {
  audienceProblems,
  checkProofs,
  checkToken,
  datesOf,
  idOf,
  PRESENTATION_FORMAT,
  readToken,
  timeFaultsOf,
} from '../credential/presentation-proof.ts';
import type { Findings, Outcome, Problem, Warning } from '../credential/verdict.ts';
import { coverageOf } from './covered.ts';

export interface HolderProof {
  /** Their `issuer` is the holder. */
  findings: Findings & { issuer: string; warnings: Warning[] };
  /** The credentials that the proof is over. */
  listed: Json[];
}

/** Checks a W3C presentation's own proof, embedded or as a JWT. Throws `Malformed`. */
export function checkHolderProof(
  piece: Parsed,
  audience: Audience,
  environment: Environment,
): Promise<HolderProof> {
  if (piece.syntax === 'jwt') return checkJwt(piece.token, audience, environment);
  if (piece.syntax === 'json' && isPresentation(piece.document))
    return checkEmbedded(piece.document, audience, environment);
  throw notAPresentation();
}

async function checkEmbedded(
  document: JsonObject,
  audience: Audience,
  environment: Environment,
): Promise<HolderProof> {
  const holder = checkedHolder(holderOf(document));
  const proof = await checkProofs(
    document,
    { controller: holder, purpose: 'authentication' },
    environment,
  );
  const stated = (proof.signed ?? proof.stated)?.options;
  const validity = checkDates({ until: stated?.expires }, environment.now);
  const coverage = coverageOf(document, proof.signed?.document ?? document);
  return {
    findings: {
      format: PRESENTATION_FORMAT,
      checks: {
        model: 'pass',
        signature: proof.signature,
        issuer: proof.issuer,
        validity: validity.outcome,
      },
      problems: [
        ...proof.problems,
        ...(stated ? audienceProblems(stated, audience) : []),
        ...validity.problems,
        ...(coverage.isWhole ? [] : [NOT_AS_SIGNED]),
      ],
      issuer: holder,
      unsigned: proof.signed?.unsigned ?? [],
      warnings: proof.warnings,
    },
    listed: coverage.credentials,
  };
}

/** The form of `jwt_vc_json`: data model 1.1, in which the presentation is the claim `vp`. */
async function checkJwt(
  text: string,
  audience: Audience,
  environment: Environment,
): Promise<HolderProof> {
  const token = readToken(text);
  const { vp, vc, iss, nonce, aud } = token.payload;
  if (!isMap(vp) || !isPresentation(vp) || vc !== undefined) throw notAPresentation();
  const [timeFault] = timeFaultsOf(token.payload);
  if (timeFault) throw new Malformed('bad-model', `${timeFault}; ask for a new presentation.`);
  const holder = checkedHolder(iss ?? idOf(vp.holder));
  const isDisputed = vp.holder !== undefined && idOf(vp.holder) !== holder;
  const proof = await checkToken(
    token,
    { controller: holder, purpose: 'authentication', isDisputed },
    environment,
  );
  const { created, notBefore, expires } = datesOf(token.payload);
  const validity = checkDates({ from: [created, notBefore], until: expires }, environment.now);
  // The audience is one verifier: a proof for several could be replayed by each to the others.
  const domain = asArray(aud).length === 1 ? aud : undefined;
  return {
    findings: {
      format: 'jwt',
      checks: {
        model: 'pass',
        signature: proof.signature,
        issuer: isDisputed ? 'fail' : proof.issuer,
        validity: validity.outcome,
      },
      problems: [
        ...proof.problems,
        ...(isDisputed ? [OTHER_HOLDER] : []),
        ...audienceProblems({ challenge: nonce, domain }, audience),
        ...validity.problems,
      ],
      issuer: holder,
      warnings: proof.warnings,
    },
    listed: asArray(vp.verifiableCredential),
  };
}

function checkDates(
  { from = [], until }: { from?: (Json | undefined)[]; until?: Json },
  now: Date,
): { outcome: Outcome; problems: Problem[] } {
  const starts = from.flatMap((date) => parseDateTime(date) ?? []);
  const end = parseDateTime(until);
  if (end !== undefined && end < now.getTime()) return { outcome: 'fail', problems: [EXPIRED] };
  if (starts.some((start) => start > now.getTime() + CLOCK_SKEW_MS))
    return { outcome: 'fail', problems: [POSTDATED] };
  return { outcome: end === undefined && starts.length === 0 ? 'none' : 'pass', problems: [] };
}

function isPresentation({ type }: JsonObject): boolean {
  return asArray(type).includes('VerifiablePresentation');
}

function notAPresentation(): Malformed {
  return new Malformed(
    'bad-model',
    'This is not a presentation with an embedded proof or in a JWT’s "vp" claim; check that it is the right file.',
  );
}

/** `holder` is optional. Without it the holder is the DID whose key made the only proof. */
function holderOf({ holder, proof }: JsonObject): Json | undefined {
  if (holder !== undefined) return isMap(holder) ? holder.id : holder;
  const [only, ...others] = asArray(proof);
  if (!isMap(only) || others.length > 0) return undefined;
  return /^did:[^#?/]+/.exec(idOf(only.verificationMethod) ?? '')?.[0];
}

function checkedHolder(holder: Json | undefined): string {
  if (typeof holder === 'string' && URL.canParse(holder)) return holder;
  throw new Malformed('bad-model', 'This presentation names no holder; ask for a signed one.');
}

const EXPIRED: Problem = {
  reason: 'expired',
  message: 'The holder’s proof has expired; ask for a new presentation.',
};

const POSTDATED: Problem = {
  reason: 'not-yet-valid',
  message:
    'The holder’s proof is dated in the future; check both clocks, and ask for a new presentation.',
};

const OTHER_HOLDER: Problem = {
  reason: 'issuer-mismatch',
  message: 'It names one holder but is from another; ask for a new presentation.',
};

const NOT_AS_SIGNED: Problem = {
  reason: 'unsafe-context',
  message:
    'The credentials that it lists are not those that its holder signed; ask for a new presentation.',
};
