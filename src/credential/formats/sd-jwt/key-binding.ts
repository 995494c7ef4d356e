import { CodedError } from '../../../base/errors.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../base/json.ts';
import { CLOCK_SKEW_MS } from '../../dates.ts';
import type { Audience } from '../../examination.ts';
import { keyInDid } from '../../keys/controller.ts';
import { type HolderKey, signJwt } from '../../keys/holder-key.ts';
import { isWeak, jwkOf, keyFromJwk } from '../../keys/public-key.ts';
import { thumbprintOf } from '../../keys/thumbprint.ts';
import { Malformed } from '../../malformed.ts';
import { withoutFragment } from '../../online/addresses.ts';
import { conclude, type Outcome, type Problem, type Reason, type Verdict } from '../../verdict.ts';
import { audienceProblems } from '../audience.ts';
import { readToken, signatureOf, type Token } from '../w3c/jwt/token.ts';
import { joinParts, type Parts, readParts } from './parts.ts';

const KEY_BINDING_TYPE = 'kb+jwt';
/** The challenge is what makes a proof fresh. This only bounds the harm of one that is reused. */
const MAX_AGE_MINUTES = 15;
/** RFC 9278. */
const THUMBPRINT_URN = 'urn:ietf:params:oauth:jwk-thumbprint:sha-256:';
const ASK_AGAIN = 'ask for a new presentation';

/** The key in a `cnf` claim (RFC 7800), given by value or by a DID that spells it out. */
export async function confirmationKeyOf(cnf: Json | undefined): Promise<JsonObject | undefined> {
  if (!isMap(cnf)) return undefined;
  if (isMap(cnf.jwk)) return cnf.jwk;
  const key = typeof cnf.kid === 'string' && keyInDid(withoutFragment(cnf.kid));
  return key ? jwkOf(key) : undefined;
}

/** Adds a key binding JWT (RFC 9901, section 4.3) to a token with the disclosures that leave. */
export async function bindKey(
  text: string,
  key: HolderKey,
  { challenge, domain }: Audience,
  now: Date,
): Promise<string> {
  const { jws, disclosures, digestOf } = readParts(text);
  if (!digestOf) {
    const message = 'The credential uses a hash that is not supported. Nothing was shared.';
    throw new CodedError('not-presentable', message);
  }
  const presented = joinParts(jws, disclosures);
  const iat = Math.floor(now.getTime() / 1000);
  const claims = { iat, aud: domain, nonce: challenge, sd_hash: digestOf(presented) };
  return presented + (await signJwt(key, { typ: KEY_BINDING_TYPE }, claims));
}

interface Binding {
  /** The whole token, as it came. */
  text: string;
  parts: Parts;
  cnf: Json;
}

/** The verdict on the holder's proof alone (RFC 9901, section 7.3). Its `issuer` is the holder. */
export async function checkKeyBinding(
  { text, parts: { keyBinding, digestOf }, cnf }: Binding,
  audience: Audience,
  now: Date,
): Promise<Verdict> {
  if (keyBinding === undefined)
    return unproven('no-proof', 'It comes without its holder’s proof, so anyone could present it');
  const token = readKeyBinding(keyBinding);
  if (!token) return unproven('bad-signature', 'What follows it is no key binding', 'fail');
  const jwk = await confirmationKeyOf(cnf);
  const key = keyFromJwk(jwk);
  const signature = signatureOf(token);
  if (!jwk || !key || !digestOf || 'reason' in signature)
    return unproven('unsupported-proof', 'Its holder’s key or proof is of an unsupported kind');
  if (isWeak(key)) return unproven('weak-key', 'Anyone can sign with its holder’s key', 'fail');
  if (!(await signature.holdsUnder(key)))
    return unproven('bad-signature', 'The holder’s proof is not by the key it is bound to', 'fail');

  const { nonce, aud, sd_hash: hash } = token.payload;
  if (hash !== digestOf(text.slice(0, -keyBinding.length)))
    return unproven('content-mismatch', 'It is not what its holder signed', 'fail');
  const untimely = timeProblems(token.payload, now);
  // The audience is one verifier: a proof for several could be replayed by each to the others.
  const domain = asArray(aud).length === 1 ? aud : undefined;
  return conclude({
    format: 'sd-jwt',
    issuer: THUMBPRINT_URN + thumbprintOf(jwk),
    checks: {
      model: 'pass',
      signature: 'pass',
      issuer: 'pass',
      validity: untimely.length > 0 ? 'fail' : 'pass',
    },
    problems: [...audienceProblems({ challenge: nonce, domain }, audience), ...untimely],
  });
}

function readKeyBinding(text: string): Token | undefined {
  try {
    const token = readToken(text);
    const isSound = token.header.typ === KEY_BINDING_TYPE && token.header.alg !== 'none';
    return isSound && typeof token.payload.iat === 'number' ? token : undefined;
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

function timeProblems({ iat, nbf = iat, exp = Infinity }: JsonObject, now: Date): Problem[] {
  const age = (seconds: Json | undefined): number =>
    typeof seconds === 'number' ? now.getTime() - seconds * 1000 : NaN;
  if (!(Math.min(age(iat), age(nbf)) >= -CLOCK_SKEW_MS)) {
    const message = `The holder’s proof is dated in the future; check both clocks, and ${ASK_AGAIN}.`;
    return [{ reason: 'not-yet-valid', message }];
  }
  if (age(iat) <= MAX_AGE_MINUTES * 60_000 && age(exp) < 0) return [];
  const message = `The holder’s proof has expired, as each does within ${MAX_AGE_MINUTES} minutes; ${ASK_AGAIN}, or judge it as of the time when it came.`;
  return [{ reason: 'expired', message }];
}

function unproven(reason: Reason, cause: string, signature: Outcome = 'unknown'): Verdict {
  return conclude({
    format: 'sd-jwt',
    checks: { model: 'pass', signature, issuer: 'unknown' },
    problems: [{ reason, message: `${cause}; ${ASK_AGAIN}.` }],
  });
}
