import { equals } from 'multiformats/bytes';
import { randomBytes, toHex } from '../base/bytes.ts';
import { CodedError } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';
import type { Audience, ClaimPath, Disclosable } from '../credential/examination.ts';
import { asCredential } from '../credential/export.ts';
import { formatOf, isPresentable } from '../credential/formats/index.ts';
import type { HolderKey } from '../credential/keys/holder-key.ts';
import { signedOnly } from '../credential/signed-only.ts';
import { STATUS_ORDER, type Verdict } from '../credential/verdict.ts';
import { buildAnswer, buildPresentation, holderOf } from '../presentation/build.ts';
import { claimsRevealed, wantsAnswered } from '../presentation/disclosure.ts';
import type { Query } from '../presentation/query.ts';
import { carriesPseudonym, judgeSelection, needsHolderProof } from '../presentation/selection.ts';
import { takeCopyForSite } from './batch.ts';
import { matcherIn, provableWants } from './candidates.ts';
import { changeCollection } from './collections.ts';
import { holderKeyOf } from './holder-keys.ts';
import { holderSeed } from './identity.ts';
import { groupByFile } from './index/indexing.ts';
import { verifyOptions } from './judge.ts';
import type { Sharing } from './model.ts';
import { AS_FILE, copyOfferedTo, type OfferedCopy } from './offered-copy.ts';
import { judgeEach } from './read.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';
import { assertWithheld } from './withheld.ts';

/** A credential that the user ticked. */
export interface Choice {
  id: string;
  /** Put its sealed value in clear, this once. */
  open?: boolean;
  /** Which of its optional claims to show. None, by default. */
  reveal?: ClaimPath[];
  /** Of a batch, the identity of the copy that the user was shown. No other may leave. */
  copy?: string;
}

/** Signed, but not yet handed over, and so not yet in the history. */
export interface Presented {
  document: JsonObject;
  sharing: Sharing;
}

interface Outgoing extends OfferedCopy, Choice {
  credential: JsonObject;
  /** Where the wallet lists it. A batch's copy may name a subject of its own. */
  keys: string[];
  disclosable?: Disclosable;
  holderKey?: HolderKey;
}

/**
 * Each credential as it would leave for this site, but for the holder's proof: without what nobody
 * signed or the user withholds, and judged afresh in that form.
 */
export async function outgoing(
  wallet: Wallet,
  choices: Choice[],
  site = AS_FILE,
): Promise<Outgoing[]> {
  const options = await transaction(wallet, () => verifyOptions(wallet));
  const byId = new Map(choices.map((choice) => [choice.id, choice]));
  const chosen: Outgoing[] = [];
  for await (const judged of judgeEach(wallet, [...byId.keys()])) {
    const offered = await copyOfferedTo(site, judged, options);
    const { examination, bytes, batch } = offered;
    const { open, reveal = [], copy = examination.identity } = byId.get(judged.id) ?? {};
    if (!isPresentable(examination.verdict) || copy !== examination.identity) break;

    const disclosable = await examination.disclosable?.();
    const revealed = disclosable ? claimsRevealed(disclosable, reveal) : [];
    const held = asCredential(bytes, { openWith: open ? options.keys : [] });
    const { credential, examination: leaving } = await signedOnly(held, {
      ...options,
      answers: batch ? examination.answers : judged.answers,
      reveal: revealed.map(({ path }) => path),
    });
    if (isWorse(leaving.verdict, examination.verdict)) break;
    if (disclosable) assertWithheld(disclosable, reveal, leaving);
    chosen.push({
      ...offered,
      // A proof that stays behind must not be what meets a site's list of suites.
      examination: { ...examination, securing: leaving.securing },
      credential,
      keys: [...groupByFile([judged]).keys()],
      open,
      reveal,
      disclosable,
      holderKey: await holderKeyOf(wallet, examination),
    });
  }
  if (chosen.length < byId.size) throw changed();
  return chosen;
}

export async function presentToSite(
  wallet: Wallet,
  { origin, query }: { origin: string; query: Query },
  choices: Choice[],
): Promise<Presented> {
  const match = await matcherIn(wallet, query);
  const chosen = (await outgoing(wallet, choices, origin)).map((item) => {
    const { examination, disclosable, reveal = [], holderKey } = item;
    const found = match(examination) ?? { wants: [] };
    const met = disclosable ? wantsAnswered(query, found, disclosable, reveal) : found.wants;
    return { ...item, wants: provableWants(query, met, examination, holderKey) };
  });
  if (judgeSelection(query, chosen) !== 'complete') throw changed();

  const signing = { seed: await holderSeed(wallet, origin), now: wallet.clock() };
  const bound = await Promise.all(
    chosen.map(async (item) =>
      query.protocol === 'vcalm' || item.wants.some((want) => needsHolderProof(query, want))
        ? { ...item, credential: await withHolderProof(item, query, signing.now) }
        : item,
    ),
  );
  const document = await buildAnswer(query, bound, signing);
  await takeCopies(wallet, chosen, origin);
  return {
    document,
    sharing: {
      origin,
      ...(carriesPseudonym(query, chosen) && { holder: await holderOf(signing.seed) }),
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
  const { challenge, domain } = audience;
  const credentials = await Promise.all(
    chosen.map(async (item) =>
      challenge && domain
        ? withHolderProof(item, { challenge, domain }, signing.now)
        : item.credential,
    ),
  );
  const document = await buildPresentation(credentials, audience, signing);
  await takeCopies(wallet, chosen, AS_FILE);
  return {
    document,
    sharing: { holder: await holderOf(signing.seed), ...sharingOf(chosen, signing.now) },
  };
}

export function recordSharing(wallet: Wallet, sharing: Sharing): Promise<void> {
  return changeCollection(wallet, 'history', [[toHex(randomBytes(16)), sharing]]);
}

function isWorse(a: Verdict, b: Verdict): boolean {
  return STATUS_ORDER.indexOf(a.status) > STATUS_ORDER.indexOf(b.status);
}

/** As it is, unless its format carries the holder's proof and the wallet has the key. */
async function withHolderProof(
  { credential, examination: { verdict, details }, holderKey }: Outgoing,
  { challenge, domain }: Audience,
  now: Date,
): Promise<JsonObject> {
  const format = formatOf(verdict);
  if (!holderKey || !details.holderKey || !format?.bindToHolder) return credential;
  return format.bindToHolder(credential, holderKey, { challenge, domain }, now);
}

/** Makes each copy of a batch this site's own. Another request may have taken it meanwhile. */
async function takeCopies(wallet: Wallet, chosen: Outgoing[], site: string): Promise<void> {
  for (const { id, bytes } of chosen.filter(({ batch }) => batch)) {
    const taken = await takeCopyForSite(wallet, id, site);
    if (!taken || !equals(taken.bytes, bytes)) throw changed();
  }
}

function sharingOf(chosen: Outgoing[], now: Date): Sharing {
  return {
    at: now.toISOString(),
    credentials: chosen.map(({ id, keys, open, reveal = [], disclosable, batch, examination }) => {
      const { details, identity } = examination;
      return {
        id,
        keys,
        attribute: details.attribute ?? details.types.at(-1),
        ...((details.encryption === 'opened' || (open && details.encryption)) && { opened: true }),
        ...(disclosable && {
          claims: {
            chosen: claimsRevealed(disclosable, reveal).map(({ path }) => path),
            mandatory: disclosable.mandatory.map(({ path }) => path),
          },
        }),
        ...(batch && { copy: identity }),
      };
    }),
  };
}

function changed(): CodedError {
  return new CodedError(
    'not-presentable',
    'Something that you chose is no longer held or valid, or does not answer the request. Nothing was shared.',
  );
}
