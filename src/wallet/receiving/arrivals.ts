// Credentials that an issuer has sent, and that wait for the user to save or discard them.
import { fromBase64 } from '../../base/bytes.ts';
import { canonicalJson } from '../../base/canonical-json.ts';
import { isMap, type Json } from '../../base/json.ts';
import type { Examination, VerifyOptions } from '../../credential/examination.ts';
import { examine } from '../../credential/examine.ts';
import { mergeAnswers } from '../entry.ts';
import { WalletError } from '../errors.ts';
import { reserveHolderKeys } from '../holder-keys.ts';
import { groupByFile, type Indexable } from '../index/indexing.ts';
import { verifyOptions } from '../judge.ts';
import type { Held } from '../model.ts';
import { holderOf, type Possession } from '../possession.ts';
import { store } from '../save.ts';
import { transaction } from '../transaction.ts';
import type { Arrival, Entry, Wallet } from '../wallet.ts';

/** An issuer varies these between the copies of a batch, so that they cannot link them. */
const OWN_TO_A_COPY = new Set([
  ...['cnf', 'sub', 'jti', 'iat', 'nbf', 'exp', 'status'],
  ...['id', 'proof', 'credentialStatus'],
  ...['validFrom', 'validUntil', 'issuanceDate', 'expirationDate'],
]);

export interface Received extends Held, Possession {
  /** The key under which the library lists it. */
  file?: string;
}

export interface Waiting extends Pick<Arrival, 'issuer' | 'name'> {
  id: string;
  /** One, unless the issuer sent copies that do not say the same. */
  credentials: Received[];
}

interface Sorted extends Indexable, Pick<Received, 'holder'> {
  /** One for each copy. */
  examinations: Examination[];
}

/** The newest first, each judged offline. */
export async function waitingCredentials(wallet: Wallet): Promise<Waiting[]> {
  const { rows, options } = await transaction(wallet, async () => ({
    rows: await wallet.arrivals.all(),
    options: await verifyOptions(wallet),
  }));
  const waiting: Waiting[] = [];
  for (const [id, arrival] of rows) {
    const credentials = (await sortCopies(wallet, arrival, options)).map(toReceived);
    waiting.unshift({ id, issuer: arrival.issuer, name: arrival.name, credentials });
  }
  return waiting;
}

/** Fetches the issuer's keys and status lists, and keeps the answers. Gives the online verdicts. */
export async function checkArrivalOnline(
  wallet: Wallet,
  id: string,
  network: Pick<VerifyOptions, 'fetch' | 'allowHosts'>,
): Promise<Received[]> {
  const { arrival, options } = await arrivalOf(wallet, id);
  const sorted = await sortCopies(wallet, arrival, { ...options, ...network });
  const answers = mergeAnswers(arrival.answers, ...sorted.map(({ entry }) => entry.answers));
  await transaction(wallet, async () => {
    if (await wallet.arrivals.get(id)) await wallet.arrivals.put([[id, { ...arrival, answers }]]);
  });
  return sorted.map(toReceived);
}

/** The user has seen the verdicts, so an invalid credential is kept too. Gives what was saved. */
export async function saveArrival(wallet: Wallet, id: string): Promise<Received[]> {
  const { arrival, options } = await arrivalOf(wallet, id);
  const readable = (await sortCopies(wallet, arrival, options)).filter(
    ({ examination }) => examination.verdict.status !== 'malformed',
  );
  if (readable.length === 0) throw new WalletError('nothing-to-save');
  await reserveHolderKeys(
    wallet,
    readable.flatMap(({ examinations }) => examinations),
  );
  await transaction(wallet, async () => {
    await store(wallet, readable, options);
    await wallet.arrivals.delete([id]);
  });
  return readable.map(toReceived);
}

export function discardArrival(wallet: Wallet, id: string): Promise<void> {
  return transaction(wallet, () => wallet.arrivals.delete([id]));
}

function arrivalOf(
  wallet: Wallet,
  id: string,
): Promise<{ arrival: Arrival; options: VerifyOptions }> {
  return transaction(wallet, async () => {
    const arrival = await wallet.arrivals.get(id);
    if (!arrival) throw new WalletError('not-waiting');
    return { arrival, options: await verifyOptions(wallet) };
  });
}

/** The user is shown one copy and a site another, so only copies that say the same make one entry. */
async function sortCopies(
  wallet: Wallet,
  { issuer, at, copies, answers }: Arrival,
  options: VerifyOptions,
): Promise<Sorted[]> {
  const byContent = new Map<string, Sorted>();
  for (const copy of new Set(copies)) {
    const examination = await examine(fromBase64(copy), { ...options, answers });
    const holder = await holderOf(wallet, examination);
    // One that cannot be compared stands alone.
    const content = holder + (await contentOf(examination).catch(() => copy));
    const first = byContent.get(content);
    const entry: Entry = first?.entry ?? {
      copies: [copy],
      captures: [{ via: 'site', at, url: issuer }],
    };
    if (first) {
      entry.batch ??= entry.copies.map((one) => ({ copy: one, sites: [] }));
      entry.batch.push({ copy, sites: [] });
      first.examinations.push(examination);
    } else {
      const id = examination.identity;
      byContent.set(content, { id, entry, examination, holder, examinations: [examination] });
    }
    if (examination.answers.length > 0)
      entry.answers = mergeAnswers(entry.answers, examination.answers);
  }
  return [...byContent.values()];
}

/** What a copy says, how it was judged, and which of its claims can be withheld. */
async function contentOf({ verdict, matchable, disclosable }: Examination): Promise<string> {
  const { credentialSubject, ...claims } = matchable();
  const optional = (await disclosable?.())?.optional ?? [];
  return canonicalJson([
    verdict.status,
    verdict.issuer ?? null,
    shared(claims),
    shared(credentialSubject ?? null, new Set(['id'])),
    optional.map(({ path }) => JSON.stringify(path)).sort(),
  ]);
}

function shared(value: Json, own = OWN_TO_A_COPY): Json {
  if (!isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([name]) => !own.has(name)));
}

function toReceived(sorted: Sorted): Received {
  const { id, entry, examination, holder } = sorted;
  const { verdict, details } = examination;
  const [file] = groupByFile([sorted]).keys();
  const { captures, batch } = entry;
  return { id, verdict, details, captures, file, copies: batch?.length ?? 1, holder };
}
