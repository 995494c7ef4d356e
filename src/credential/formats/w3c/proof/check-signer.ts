import {
  type Controller,
  type Method,
  type Purpose,
  type Resolution,
  resolveController,
} from '../../../keys/controller.ts';
import { isSameKey, isWeak, type PublicKey } from '../../../keys/public-key.ts';
import { quote } from '../../../malformed.ts';
import { withoutFragment } from '../../../online/addresses.ts';
import { askForConsent, type Withheld } from '../../../online/answers.ts';
import type { Environment } from '../../../online/environment.ts';
import { dayOf } from '../../../online/stored-answers.ts';
import type { Outcome, Problem, Warning } from '../../../verdict.ts';
import { isUrl } from '../model/model.ts';
import type { ProofResult } from './proof-result.ts';

/** Without a key's name, each key of the issuer is tried, up to this many. */
const MAX_KEYS_TRIED = 32;

export const WEAK_KEY: Problem = {
  reason: 'weak-key',
  message: 'Its key is one that anyone can sign with, so do not rely on it.',
};

export const BAD_SIGNATURE: Problem = {
  reason: 'bad-signature',
  message: 'The signature does not match what it says; get a fresh copy from its issuer.',
};

/** Who must have signed, and in what capacity. */
export interface Expected {
  controller: string | undefined;
  purpose: Purpose;
  /** The input names somebody else as its issuer, so this one's address is not simply asked. */
  isDisputed?: boolean;
  /** Its keys, if they are published otherwise than in a controller document. */
  own?: Resolution;
}

export interface Signature {
  /** A verification method's URL; in a token also a bare key name, or nothing. */
  keyId?: string;
  /** A key that came with the signature, which says nothing about whose it is. */
  key?: PublicKey;
  /** Absent when what was signed cannot be worked out. Whose key it is can still be told. */
  holdsUnder?: (key: PublicKey) => Promise<boolean>;
}

/** One attempt, against one version of the issuer's document or against none. */
interface Trial {
  signature: Outcome;
  issuer: Outcome;
  keyless: boolean;
  weak: boolean;
  /** The key that is meant, under each name that this version has for it. */
  aliases: Method[];
  /** The key is marked as revoked or expired. */
  ended: boolean;
  /** The host that has the key, and was not asked for it. */
  withheld?: Withheld;
}

/** Answers two questions apart: whether the signature holds, and whether its key is the issuer's. */
export async function checkSigner(
  signature: Signature,
  expected: Expected,
  environment: Environment,
): Promise<ProofResult> {
  const { controller, isDisputed } = expected;
  environment.answers.noteIssuer(controller);
  const own =
    expected.own ??
    (controller ? await resolveController(controller, !isDisputed, environment) : { versions: [] });
  const [latest, ...older] = own.versions;

  let trial = await tryVersion(signature, expected, latest, environment);
  let used = latest;
  // An issuer that rotates its keys takes nothing back. One that revokes a key does.
  for (const [index, version] of older.entries()) {
    if (isProven(trial) || trial.ended) break;
    const earlier = await tryVersion(signature, expected, version, environment);
    if (!isProven(earlier) && !earlier.ended) continue;
    const newer = own.versions.slice(0, index + 1);
    const withdrawal = newer.find((document) =>
      hasEnded(earlier.aliases, document, environment.now),
    );
    trial = withdrawal ? { ...earlier, issuer: 'fail', ended: true } : earlier;
    used = version;
    // Without the version that ties the key to its name, the withdrawal could not be read again.
    if (withdrawal === latest && version.answer)
      environment.answers.keep(version.answer, 'earlier');
    if (withdrawal) used = withdrawal;
  }
  if (used?.answer && used !== latest) environment.answers.keep(used.answer, 'earlier');

  return {
    signature: trial.signature,
    issuer: trial.issuer,
    problems: problemsOf(trial, expected, own),
    warnings: warningsOf(trial, own, used),
    withheld: trial.withheld,
    // Metadata that links to its keys is at hand even while they wait for consent.
    issuerKnown: latest !== undefined || own.withheld?.why === 'loopback',
    ...(used?.answer && { issuerCheckedAt: used.answer.fetchedAt }),
  };
}

function isProven({ signature, issuer }: Trial): boolean {
  return signature === 'pass' && issuer === 'pass';
}

/** By the key itself where both give one, and otherwise by name. */
function isSameMethod(a: Method, b: Method): boolean {
  return a.key && b.key ? isSameKey(a.key, b.key) : a.id !== '' && a.id === b.id;
}

/** An end counts wherever the document states it, whether or not the key is still listed. */
function hasEnded(aliases: Method[], document: Controller | undefined, now: Date): boolean {
  return (document?.ending ?? []).some(
    (method) =>
      (method.endsAt ?? Infinity) <= now.getTime() &&
      aliases.some((alias) => isSameMethod(alias, method)),
  );
}

interface Candidates {
  methods: Method[];
  /** The document that they come from, when that is not the issuer's. */
  elsewhere?: Controller;
  withheld?: Withheld;
}

/** The methods that the signature may mean: in the issuer's document, or else where it points. */
async function findMethods(
  { keyId, key }: Signature,
  { controller, purpose }: Expected,
  version: Controller | undefined,
  environment: Environment,
): Promise<Candidates> {
  const namedIn = (owner: string | undefined, document: Controller | undefined): Method[] =>
    (document?.described ?? []).filter(
      ({ id, kid }) =>
        keyId === undefined ||
        [owner, id, kid].includes(keyId) ||
        id === `${owner}#${keyId.replace(/^#/, '')}`,
    );
  // It goes by no name: an issuer that lists the name has not thereby listed this key.
  if (key) return { methods: [{ id: '', key }] };
  const own = namedIn(controller, version);
  if (own.length > 0 || !isUrl(keyId)) return { methods: own };

  const owner = withoutFragment(keyId);
  if (owner === controller) return { methods: [] };
  const isListed = version?.[purpose].some(({ id }) => id === keyId) ?? false;
  const { versions, withheld } = await resolveController(owner, isListed, environment);
  const [elsewhere] = versions;
  return elsewhere ? { methods: namedIn(owner, elsewhere), elsewhere } : { methods: [], withheld };
}

async function findSigner(
  { holdsUnder }: Signature,
  methods: Method[],
): Promise<{ signer?: Method; keyless: boolean; weak: boolean }> {
  const usable = methods.filter(({ key }) => key).slice(0, MAX_KEYS_TRIED);
  let weak = false;
  for (const method of usable) {
    const key = method.key as PublicKey;
    if (isWeak(key)) weak = true;
    else if (await holdsUnder?.(key)) return { signer: method, keyless: false, weak: false };
  }
  return { keyless: usable.length === 0, weak };
}

async function tryVersion(
  signature: Signature,
  expected: Expected,
  version: Controller | undefined,
  environment: Environment,
): Promise<Trial> {
  const { keyId = '', holdsUnder } = signature;
  const { methods, elsewhere, withheld } = await findMethods(
    signature,
    expected,
    version,
    environment,
  );
  const { signer, keyless, weak } = await findSigner(signature, methods);

  const found = signer ? [signer] : methods.length > 0 ? methods : [{ id: keyId }];
  // Another's document can name its methods anything, the issuer's names included.
  const meant = elsewhere ? found.map((method) => ({ ...method, id: keyId })) : found;
  const isMeant = (method: Method): boolean => meant.some((one) => isSameMethod(one, method));
  const listed = version?.[expected.purpose];
  // Trying every key of the issuer, without success, singles out none of them.
  const isSingledOut = signer !== undefined || keyId !== '';
  const aliases = isSingledOut ? [...meant, ...(version?.described.filter(isMeant) ?? [])] : [];
  const ended =
    hasEnded(aliases, version, environment.now) || hasEnded(found, elsewhere, environment.now);
  // The address that was not asked may well hold a key that the issuer lists under another name.
  const isOpen =
    !listed || (withheld && (!holdsUnder || (await findSigner(signature, listed)).signer));
  return {
    signature: signer ? 'pass' : !keyless && holdsUnder ? 'fail' : 'unknown',
    issuer: isOpen ? 'unknown' : listed.some(isMeant) && !ended ? 'pass' : 'fail',
    keyless,
    weak,
    aliases,
    ended,
    withheld,
  };
}

function problemsOf(
  { signature, issuer, keyless, weak, ended, withheld }: Trial,
  { controller, purpose }: Expected,
  { versions, failure, withheld: keyList }: Resolution,
): Problem[] {
  const who = quote(controller);
  const problems: Problem[] = [];
  if (weak) problems.push(WEAK_KEY);
  else if (signature === 'fail') problems.push(BAD_SIGNATURE);

  if (issuer === 'fail') {
    const use = purpose === 'assertionMethod' ? 'assertions' : 'authentication';
    const cause = ended
      ? `${who} has withdrawn the key that signed it`
      : `It is signed with a key that ${who} does not list for ${use}`;
    problems.push({ reason: 'issuer-mismatch', message: `${cause}, so it is not their word.` });
  } else if (withheld && versions.length > 0) {
    problems.push({ reason: 'issuer-unconfirmed', message: askForConsent('Its key', withheld) });
  } else if (issuer === 'unknown' && keyList?.why === 'loopback') {
    problems.push({
      reason: 'issuer-unconfirmed',
      message: askForConsent('Its key list', keyList),
    });
  } else if (issuer === 'unknown') {
    const message = failure
      ? `The keys of ${who} could not be looked up, so do not rely on it yet. ${failure}`
      : `The keys of ${who} have not been looked up; check it online.`;
    problems.push({ reason: 'issuer-unconfirmed', message });
  } else if (keyless) {
    const message = `The key that ${who} lists is out of reach or of an unsupported kind; check it online.`;
    problems.push({ reason: 'issuer-unconfirmed', message });
  }
  return problems;
}

function warningsOf(
  { ended }: Trial,
  { versions, failure }: Resolution,
  used: Controller | undefined,
): Warning[] {
  if (!used?.answer) return [];
  const judged = `its key list of ${dayOf(used.answer)}`;
  if (used !== versions[0] && !ended) {
    const message = `The issuer no longer lists the key that signed this. It is judged by ${judged}.`;
    return [{ code: 'key-no-longer-listed', message }];
  }
  if (!failure) return [];
  const message = `${failure} The issuer is judged by ${judged}.`;
  return [{ code: 'issuer-unreachable', message }];
}
