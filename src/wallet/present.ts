import { randomBytes, toHex } from '../base/bytes.ts';
import { subjectKey } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';
import type { ClaimPath } from '../credential/examination.ts';
import { asCredential } from '../credential/export.ts';
import { isPresentable } from '../credential/formats/index.ts';
import { signedOnly } from '../credential/signed-only.ts';
import { STATUS_ORDER, type Verdict } from '../credential/verdict.ts';
import { buildAnswer, buildPresentation, holderOf } from '../presentation/build.ts';
import { isSigned, type Query } from '../presentation/query.ts';
import { judgeSelection } from '../presentation/selection.ts';
import type { Audience } from '../presentation/verify.ts';
import { matcherIn } from './candidates.ts';
import { changeCollection } from './collections.ts';
import { holderSeed } from './identity.ts';
import { type Judged, verifyOptions } from './judge.ts';
import type { Sharing } from './model.ts';
import { judgeEach } from './read.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A credential that the user ticked. */
export interface Choice {
  id: string;
  /** Put its sealed value in clear, this once. */
  open?: boolean;
  /** Which of its optional claims to show. None, by default. */
  reveal?: ClaimPath[];
}

/** Signed, but not yet handed over, and so not yet in the history. */
export interface Presented {
  document: JsonObject;
  sharing: Sharing;
}

interface Outgoing extends Judged, Choice {
  credential: JsonObject;
}

/** Each credential exactly as it would leave, without what nobody signed, and judged afresh in that form. */
export async function outgoing(wallet: Wallet, choices: Choice[]): Promise<Outgoing[]> {
  const options = await transaction(wallet, () => verifyOptions(wallet));
  const opening = new Map(choices.map(({ id, open }) => [id, open]));
  const chosen: Outgoing[] = [];
  for await (const judged of judgeEach(wallet, [...opening.keys()])) {
    const { examination, copies, answers } = judged;
    if (!copies[0] || !isPresentable(examination.verdict)) break;
    const open = opening.get(judged.id);
    const held = asCredential(copies[0], { openWith: open ? options.keys : [] });
    const { credential, examination: leaving } = await signedOnly(held, { ...options, answers });
    if (isWorse(leaving.verdict, examination.verdict)) break;
    // A proof that stays behind must not be what meets a site's list of suites.
    const { securing } = leaving;
    chosen.push({ ...judged, examination: { ...examination, securing }, credential, open });
  }
  if (chosen.length < opening.size) throw changed();
  return chosen;
}

export async function presentToSite(
  wallet: Wallet,
  { origin, query }: { origin: string; query: Query },
  choices: Choice[],
): Promise<Presented> {
  const match = await matcherIn(wallet, query);
  const chosen = (await outgoing(wallet, choices)).map((item) => ({
    ...item,
    wants: match(item.examination)?.wants ?? [],
  }));
  if (judgeSelection(query, chosen) !== 'complete') throw changed();
  const signing = { seed: await holderSeed(wallet, origin), now: wallet.clock() };
  return {
    document: await buildAnswer(query, chosen, signing),
    sharing: {
      origin,
      ...(isSigned(query) && { holder: await holderOf(signing.seed) }),
      ...sharingOf(chosen, signing.now),
    },
  };
}

/** Signed with a key that is made for this file and then forgotten, so it links to nothing. */
export async function presentAsFile(
  wallet: Wallet,
  audience: Partial<Audience>,
  choices: Choice[],
): Promise<Presented> {
  const chosen = await outgoing(wallet, choices);
  const signing = { seed: randomBytes(32), now: wallet.clock() };
  const credentials = chosen.map(({ credential }) => credential);
  return {
    document: await buildPresentation(credentials, audience, signing),
    sharing: { holder: await holderOf(signing.seed), ...sharingOf(chosen, signing.now) },
  };
}

export function recordSharing(wallet: Wallet, sharing: Sharing): Promise<void> {
  return changeCollection(wallet, 'history', [[toHex(randomBytes(16)), sharing]]);
}

function isWorse(a: Verdict, b: Verdict): boolean {
  return STATUS_ORDER.indexOf(a.status) > STATUS_ORDER.indexOf(b.status);
}

function sharingOf(chosen: Outgoing[], now: Date): Sharing {
  return {
    at: now.toISOString(),
    credentials: chosen.map(({ id, open, examination: { verdict, details } }) => ({
      id,
      keys: verdict.subjects.map(subjectKey),
      attribute: details.attribute ?? details.types.at(-1),
      ...((details.encryption === 'opened' || (open && details.encryption)) && { opened: true }),
    })),
  };
}

function changed(): CodedError {
  return new CodedError(
    'not-presentable',
    'Something that you chose is no longer held or valid, or does not answer the request. Nothing was shared.',
  );
}
