import { canonicalJson } from '../../../../base/canonical-json.ts';
import { asArray, isMap, type JsonObject } from '../../../../base/json.ts';
import { type Member, membersAt, without } from '../../../../base/members.ts';
import { neededAmong } from '../../../../base/needed.ts';
import type { Examination } from '../../../examination.ts';
import { environmentOf } from '../../../online/environment.ts';
import { isAcceptable, provenIssuer } from '../../../verdict.ts';
import { cannotDerive } from '../../cannot-derive.ts';
import type { Check, Checked, PresentOptions } from '../../format.ts';
import { idOf } from '../model/model.ts';
import { checkProofs } from './check-proofs.ts';
import { roleOf } from './selective/role.ts';
import { signsGraph, suiteOf } from './suites.ts';

/**
 * The credential without the proofs and the members that a relay could have added. An original
 * gives a derived copy instead, or else `not-presentable` is thrown: a base proof never leaves.
 */
export async function signedOnly(
  held: Checked,
  check: Check,
  options: PresentOptions,
): Promise<Checked> {
  const leaving = held.examination.details.isSelective
    ? await derivedFrom(held, check, options)
    : await withIssuersProofs(held, check);
  if (asArray(leaving.credential.proof).some((proof) => roleOf(proof) === 'base')) {
    throw cannotDerive('It carries a base proof that cannot be left behind.');
  }
  return withoutUnsigned(leaving, check);
}

async function derivedFrom(
  { credential, examination }: Checked,
  check: Check,
  options: PresentOptions,
): Promise<Checked> {
  const expected = { controller: idOf(credential.issuer), purpose: 'assertionMethod' } as const;
  const { signed } = await checkProofs(credential, expected, environmentOf(options));
  if (!signed?.original) throw cannotDerive(examination.verdict.message);
  const derived = await check(await signed.original.derive(options.reveal ?? []));
  const { verdict } = derived.examination;
  if (isAcceptable(verdict) && verdict.checks.signature === 'pass') return derived;
  throw cannotDerive(`The copy would not verify. ${verdict.message}`);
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
    asArray(credential.proof).every((proof) => suiteOf(proof) && !signsGraph(proof));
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
