import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url, toUtf8 } from '../base/bytes.ts';
import { canonicalJson } from '../base/canonical-json.ts';
import { asArray, isMap, type JsonObject } from '../base/json.ts';
import { type Member, membersAt, without } from '../base/members.ts';
import { neededAmong } from '../base/needed.ts';
import { timestampWorth } from './copies.ts';
import type { Examination, VerifyOptions } from './examination.ts';
import { examine } from './examine.ts';
import { envelop } from './export.ts';
import { readAttestation } from './formats/authattr/read.ts';
import { prunedStamp, writeSigned } from './formats/authattr/signed-only.ts';
import { jcs } from './formats/w3c/data-integrity/jcs.ts';
import { suiteOf } from './formats/w3c/data-integrity/suites.ts';
import { idOf } from './formats/w3c/model/model.ts';
import { decodeBase64Text } from './input/decode.ts';
import { isAcceptable, provenIssuer } from './verdict.ts';

/** A credential, with the examination of exactly that form. */
export interface Checked {
  credential: JsonObject;
  examination: Examination;
}

type Check = (credential: JsonObject) => Promise<Checked>;

/**
 * The credential without what a relay could have added, as far as it verifies without. Such an
 * addition would be passed on in the holder's name, and could tell who was given this copy. An
 * invalid credential is left as it is, since what is wrong with it is the evidence.
 */
export async function signedOnly(credential: JsonObject, options: VerifyOptions): Promise<Checked> {
  const check: Check = async (form) => ({
    credential: form,
    examination: await examine(toUtf8(JSON.stringify(form)), options),
  });
  const given = await check(credential);
  const { verdict } = given.examination;
  if (!isAcceptable(verdict)) return given;
  if (verdict.format === 'data-integrity')
    return withoutUnsigned(await withIssuersProofs(given, check), check);
  const bare =
    verdict.format === 'authattr' ? bareAttestation(given, options) : bareEnvelope(credential);
  return JSON.stringify(bare) === JSON.stringify(credential) ? given : check(bare);
}

function bareAttestation(
  { credential, examination }: Checked,
  { calendars }: VerifyOptions,
): JsonObject {
  const text = JSON.stringify(credential);
  const attestation = readAttestation({ syntax: 'json', document: credential, text });
  // Nobody here can tell what a proof of another kind covers.
  if (!attestation || (!attestation.signature && attestation.otherProof)) return credential;
  const { timestamp } = attestation;
  const isWorthless = ['idle', 'failed'].includes(timestampWorth(examination));
  return writeSigned(
    attestation,
    timestamp && !isWorthless ? prunedStamp(timestamp, calendars) : undefined,
  );
}

function bareEnvelope(envelope: JsonObject): JsonObject {
  const id = idOf(envelope) ?? '';
  const [head] = /^data:application\/([\w+-]+\+)?(sd-)?jwt,/i.exec(id) ?? [];
  return head ? envelop(bareToken(id.slice(head.length))) : { ...envelop(''), id };
}

/** RFC 9901, section 7.1: a disclosure counts only if its digest is signed, directly or in another. */
function bareToken(token: string): string {
  const [jws = '', ...rest] = token.split('~');
  if (rest.length === 0) return token;
  // What follows the last tilde is an earlier holder's key binding.
  const disclosures = new Set(rest.slice(0, -1));
  const payload = decodeBase64Text(jws.split('.')[1]) ?? '';
  if (/"_sd_alg"\s*:\s*"(?!sha-256")/.test(payload)) return [jws, ...disclosures, ''].join('~');

  const byDigest = new Map([...disclosures].map((one) => [toBase64Url(sha256(toUtf8(one))), one]));
  const signed = new Set<string>();
  const texts = [payload];
  for (const text of texts) {
    for (const [digest] of text.matchAll(/(?<=")[\w-]{43}(?=")/g)) {
      const disclosure = byDigest.get(digest);
      if (disclosure === undefined || signed.has(disclosure)) continue;
      signed.add(disclosure);
      texts.push(decodeBase64Text(disclosure) ?? '');
    }
  }
  return [jws, ...[...disclosures].filter((one) => signed.has(one)), ''].join('~');
}

/** Keeps the issuer's proofs, and the earlier ones that they sign. Anyone can add another. */
async function withIssuersProofs(given: Checked, check: Check): Promise<Checked> {
  const written = asArray(given.credential.proof).filter((proof) => isMap(proof));
  if (written.length < 2) return given;
  const proofs = [...new Map(written.map((proof) => [canonicalJson(proof), proof])).values()];
  const checkWith = (some: JsonObject[]): Promise<Checked> => {
    const chain = chainOf(some, proofs);
    return check({ ...given.credential, proof: chain.length > 1 ? chain : (chain[0] ?? null) });
  };

  const proven: JsonObject[] = [];
  for (const proof of proofs) {
    if (provenIssuer((await checkWith([proof])).examination.verdict)) proven.push(proof);
  }
  // While the issuer's keys are out of reach, any proof in its name may be the real one.
  const { issuer } = given.examination.verdict;
  const named = proofs.filter(({ verificationMethod: method }) =>
    ['', issuer].includes((typeof method === 'string' ? method : idOf(method))?.split('#')[0]),
  );
  const kept = [proven, named].find(({ length }) => length > 0) ?? proofs;
  const pruned = await checkWith(kept);
  return isAcceptable(pruned.examination.verdict) ? pruned : given;
}

function chainOf(some: JsonObject[], all: JsonObject[]): JsonObject[] {
  const chain = new Set(some);
  for (const { previousProof } of chain) {
    for (const proof of all) {
      if (proof.id !== undefined && asArray(previousProof).includes(proof.id)) chain.add(proof);
    }
  }
  return all.filter((proof) => chain.has(proof));
}

/** An inline context is unsigned, yet the signature may hold only with it, or with some of its terms. */
async function withoutUnsigned(given: Checked, check: Check): Promise<Checked> {
  const { credential, examination } = given;
  const { checks, unsigned } = examination.verdict;
  const canTellNeed =
    checks.signature === 'pass' ||
    asArray(credential.proof).every((proof) => suiteOf(proof)?.transform === jcs);
  // A name with a dot in it can give a signed member the path of an unsigned one.
  const members = [...membersAt(credential, new Set(unsigned))].flatMap(([path, found]) =>
    canTellNeed || (found.length === 1 && !path.includes('@context')) ? found : [],
  );
  if (members.length === 0) return given;

  const meaning = meaningOf(examination);
  let dropped: Member[] = [];
  /** Gives those that must stay. */
  async function dropAmong(candidates: Member[]): Promise<Member[]> {
    const allBut = (kept: Member[]): Member[] => {
      const staying = new Set(kept);
      return [...dropped, ...candidates.filter((member) => !staying.has(member))];
    };
    const needed = await neededAmong(candidates, async (kept) => {
      const trial = await check(without(credential, allBut(kept)));
      return meaningOf(trial.examination) === meaning;
    });
    dropped = allBut(needed);
    return needed;
  }
  const contexts = (await dropAmong(members))
    .map(({ parent, key }) => parent[key])
    .filter((value) => isMap(value));
  await dropAmong(contexts.flatMap((map) => Object.keys(map).map((key) => ({ parent: map, key }))));
  return check(without(credential, dropped));
}

function meaningOf({ verdict: { status, reason, checks }, matchable }: Examination): string {
  // Without an inline context, the same signed content can be spelled with other names.
  return JSON.stringify([status, reason, checks, checks.signature === 'pass' || matchable()]);
}
