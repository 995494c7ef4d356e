import { batchesOf } from '../base/batches.ts';
import { toBase64 } from '../base/bytes.ts';
import type { Fetch } from '../base/download.ts';
import { examineAll, type Examined } from '../credential/copies.ts';
import type { SignatureCheck } from '../credential/ed25519.ts';
import type { Answer, VerifyOptions } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { file, type Filed, foldersOf, refile } from './index/filing.ts';
import { verifyOptions } from './judge.ts';
import type { Capture, Offer, Preview, SaveResult } from './model.ts';
import { turn } from './turn.ts';
import type { Entry, Preferences, Wallet } from './wallet.ts';

export const PARALLEL_REQUESTS = 6;
const MAX_LABEL_LENGTH = 100;
const HUGE_COPY_CHARACTERS = 4 * 1024 * 1024;

export interface SaveOptions {
  /** Keeps invalid credentials too. Malformed ones are never kept. */
  keepInvalid?: boolean;
  /** Fetches standard credentials' keys and status lists first, if the user turned that on. */
  fetch?: Fetch;
  checkSignature?: SignatureCheck;
}

/** Verifies, then stores. Resolves only once what it counts as saved is on disk. */
export async function save(
  wallet: Wallet,
  offers: Offer[],
  { keepInvalid, fetch, checkSignature }: SaveOptions = {},
): Promise<SaveResult> {
  // Signatures are checked outside the turn, so that lists and other saves need not wait.
  const examining = preferencesOf(wallet).then(async (preferences) => ({
    ...preferences,
    examined: await examineAll(
      offers.flatMap(({ credentials }) => credentials),
      { ...preferences.options, checkSignature },
    ),
  }));
  const [{ options, checkOnline, examined }] = await Promise.all([
    examining,
    wallet.inOrderOfSaving(() => examining),
  ]);
  const captures = offers.flatMap(({ credentials, capture }) => credentials.map(() => capture));
  if (fetch && checkOnline) await examineOnline(wallet, examined, { ...options, fetch });

  const accepted: Filed[] = [];
  const rejected: SaveResult['rejected'] = [];
  examined.forEach(({ bytes, examination }, index) => {
    const { verdict, details, identity, answers } = examination;
    if (verdict.status === 'malformed' || (verdict.status === 'invalid' && !keepInvalid)) {
      rejected.push({ index, verdict, attribute: details.attribute?.slice(0, MAX_LABEL_LENGTH) });
    } else {
      const entry: Entry = {
        copies: [toBase64(bytes)],
        captures: captures.slice(index, index + 1),
      };
      if (answers.length > 0) entry.answers = answers;
      accepted.push({ id: identity, entry, examination });
    }
  });
  const saved = await turn(wallet, () => store(wallet, accepted, options));
  return { saved, alreadyHeld: accepted.length - saved, rejected };
}

/** Without a wallet, which may be locked, nothing counts as held and no key or context is added. */
export async function preview(
  wallet: Wallet | undefined,
  credentials: Uint8Array[],
): Promise<Preview[]> {
  const options = wallet ? (await preferencesOf(wallet)).options : {};
  const examined = await examineAll(credentials, options);
  const ids = examined.map(({ examination }) => examination.identity);
  const held = wallet && (await turn(wallet, () => wallet.evidence.getMany(ids)));
  return examined.map(({ examination: { verdict, details, identity } }) => ({
    verdict,
    details,
    held: held?.has(identity) ?? false,
  }));
}

/**
 * Merges entries into the wallet, within a turn, and counts the new ones. Nothing held is
 * replaced: a second copy only adds to its entry.
 */
export async function store(
  wallet: Wallet,
  credentials: Filed[],
  judgedWith: VerifyOptions,
): Promise<number> {
  const entries = await wallet.evidence.getMany(credentials.map(({ id }) => id));
  const heldBefore = entries.size;
  const changed = new Set<Filed>();
  const answered: Filed[] = [];
  for (const credential of credentials) {
    const held = entries.get(credential.id);
    const merged = held ? mergeEntries(held, credential.entry) : credential.entry;
    if (held && JSON.stringify(held) === JSON.stringify(merged)) continue;
    entries.set(credential.id, merged);
    changed.add(credential);
    if (held && credential.entry.answers) answered.push(credential);
  }
  await wallet.evidence.put(entries);
  await file(wallet, [...changed]);

  const outdated = sameOptions(judgedWith, await verifyOptions(wallet)) ? answered : [...changed];
  if (outdated.length > 0) await refile(wallet, [...foldersOf(outdated).keys()]);
  return entries.size - heldBefore;
}

/** For each name, the later answer. */
export function mergeAnswers(...lists: (Answer[] | undefined)[]): Answer[] | undefined {
  const byAge = lists
    .flatMap((list) => list ?? [])
    .sort((a, b) => a.fetchedAt.localeCompare(b.fetchedAt));
  return byAge.length > 0
    ? [...new Map(byAge.map((answer) => [answer.name, answer])).values()]
    : undefined;
}

async function preferencesOf(wallet: Wallet): Promise<Preferences> {
  const read = async (): Promise<Preferences> =>
    (wallet.preferences = {
      options: await verifyOptions(wallet),
      checkOnline: (await wallet.collections.settings.get('checkOnline')) === true,
    });
  const { options, checkOnline } = wallet.preferences ?? (await turn(wallet, read));
  return { options: { ...options, now: wallet.clock() }, checkOnline };
}

function mergeEntries(held: Entry, offered: Entry): Entry {
  // One capture for each place: the first time that it was seen there.
  const captures = new Map<string, Capture>();
  for (const capture of [...held.captures, ...offered.captures]) {
    const place = JSON.stringify([capture.via, capture.url ?? capture.label, capture.archived]);
    const known = captures.get(place);
    if (!known || capture.at < known.at) captures.set(place, capture);
  }
  return {
    copies: offered.copies.reduce(withCopy, held.copies),
    captures: [...captures.values()],
    answers: mergeAnswers(offered.answers, held.answers),
  };
}

/** An entry must fit one message, so a huge credential is not kept again in another huge form. */
function withCopy(copies: string[], copy: string): string[] {
  const isHuge = (text: string): boolean => text.length > HUGE_COPY_CHARACTERS;
  return copies.includes(copy) || (isHuge(copy) && copies.some(isHuge))
    ? copies
    : [...copies, copy];
}

/** With the answers already held, so that an issuer's earlier key list is not lost to its latest. */
async function examineOnline(
  wallet: Wallet,
  examined: Examined[],
  options: VerifyOptions,
): Promise<void> {
  const waiting = examined.filter(
    ({ examination: { verdict, details } }) =>
      verdict.format !== 'authattr' && details.onlineChecks?.length,
  );
  const ids = waiting.map(({ examination }) => examination.identity);
  const held = await turn(wallet, () => wallet.evidence.getMany(ids));
  for (const batch of batchesOf(waiting, PARALLEL_REQUESTS)) {
    await Promise.all(
      batch.map(async (item) => {
        const answers = held.get(item.examination.identity)?.answers;
        item.examination = await examine(item.bytes, { ...options, answers });
      }),
    );
  }
}

/** False when a key or a context was added or removed while the signatures were being checked. */
function sameOptions(a: VerifyOptions, b: VerifyOptions): boolean {
  const [first, second] = [a, b].map(({ keys = [], contexts = {} }) =>
    [...keys.map(toBase64), ...Object.keys(contexts)].join(' '),
  );
  return first === second;
}
