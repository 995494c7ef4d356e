import { canonicalCid, cidOfIdentifier, spellingsOf } from '../base/cid.ts';
import { fingerprint } from '../base/fingerprint.ts';
import { fold, foldedWords } from '../base/fold.ts';
import type { Signer } from '../credential/verdict.ts';
import { likenessOf } from '../inspect/nickname.ts';
import { narrowToLabel } from './annotations.ts';
import { readUpkeep } from './index/indexing.ts';
import { isOutdated } from './index/rounds.ts';
import { signerStatusTag, tag, tagsInOutline, tagValues, type TermsRow } from './index/terms.ts';
import { linkedKeys } from './links.ts';
import type { Facets, Filter } from './model.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

const GATEWAY = /^https?:\/\/[^/]+\/ipfs\//i;
const FINGERPRINT_GROUP = /^[\da-f]{4}$/i;
const NICKNAME = /^[a-z]+-[a-z]+$/i;

/** Met by any one of its words, as part of a word, or by any one of its tags. */
interface Condition {
  words?: string[];
  tags?: string[];
}

export interface Matcher {
  mayMatch: (outline: string) => boolean;
  matches: (key: string, row: TermsRow) => boolean;
}

/** Gives nothing for a filter that lets everything through. Call within a transaction. */
export async function matcherFor(wallet: Wallet, filter: Filter): Promise<Matcher | undefined> {
  const matcher = await indexMatcher(wallet, filter);
  return filter.label ? narrowToLabel(wallet, filter.label, matcher) : matcher;
}

async function indexMatcher(wallet: Wallet, filter: Filter): Promise<Matcher | undefined> {
  const { text = '', signer, status, site, relatedTo, from, until } = filter;
  const conditions = await textConditions(wallet, text);
  if (signer && status) conditions.push({ tags: [signerStatusTag(signer, status)] });
  else if (signer) conditions.push({ tags: [tag('signer', signer)] });
  else if (status) conditions.push({ tags: [tag('status', status)] });
  if (site) conditions.push({ tags: [tag('site', site)] });
  if (relatedTo) {
    const keys = await linkedKeys(wallet, [relatedTo]);
    conditions.push({ tags: keys.map((key) => tag('related', key)) });
  }
  if (conditions.length === 0 && !from && !until) return undefined;

  const inRange = (tags: () => string[]): boolean =>
    (!from && !until) ||
    tagValues(tags(), 'day').some((day) => (!from || day >= from) && (!until || day <= until));
  const meetsAll = (words: string, tags: string | string[]): boolean =>
    conditions.every(
      (condition) =>
        condition.words?.some((word) => words.includes(word)) === true ||
        condition.tags?.some((wanted) => tags.includes(wanted)),
    );
  const matches = ({ words, tags }: Omit<TermsRow, 'ids'>): boolean =>
    meetsAll(words, tags) && inRange(() => tags);
  // Each of several conditions may be met under a different one of a file's CIDs.
  const isCompound = conditions.length + (from || until ? 1 : 0) > 1;
  const joined = isCompound ? (await joinedRows(wallet)).filter(matches).map(({ key }) => key) : [];
  return {
    mayMatch: (outline) =>
      (meetsAll(outline, outline) && inRange(() => tagsInOutline(outline))) ||
      joined.some((key) => outline.includes(key)),
    matches: (key, row) => matches(row) || joined.includes(key),
  };
}

/** For each file with credentials under several CIDs: all its terms, and one of those CIDs. */
async function joinedRows(wallet: Wallet): Promise<(Omit<TermsRow, 'ids'> & { key: string })[]> {
  const links = await wallet.collections.links.all();
  const held = new Set(await wallet.terms.mayHold([...links.keys()]));
  const groups = [...links]
    .map(([key, { keys }]) => (key === keys[0] ? keys.filter((one) => held.has(one)) : []))
    .filter((keys) => keys.length > 1);
  const rows = await wallet.terms.getMany(groups.flat());
  return groups.map((keys) => {
    const parts = keys.flatMap((key) => rows.get(key) ?? []);
    return {
      key: keys.find((key) => rows.has(key)) ?? '',
      words: parts.map(({ words }) => words).join(' '),
      tags: parts.flatMap(({ tags }) => tags),
    };
  });
}

/** Reads every page's outline, so the first search after it is quick. */
export async function facets(wallet: Wallet): Promise<Facets> {
  const { tags, recheck } = await transaction(wallet, async () => ({
    tags: await allTags(wallet),
    recheck: (await readUpkeep(wallet)).recheck,
  }));
  // A list may no longer confirm a name that an outdated row holds.
  const mayBeOutdated = isOutdated(recheck, { tags: [tag('needs', 'trustLists')] });
  const certified = tagValues(mayBeOutdated ? [] : tags, 'certified').map(
    (pair) => JSON.parse(pair) as [string, Signer],
  );
  return {
    ...(certified.length > 0 && { certified: Object.fromEntries(certified) }),
    signers: tagValues(tags, 'signer'),
    sites: tagValues(tags, 'site').sort(),
    missingContexts: tagValues(tags, 'context').sort(),
  };
}

async function allTags(wallet: Wallet): Promise<Set<string>> {
  return new Set([...(await wallet.terms.outlines()).values()].flatMap(tagsInOutline));
}

async function textConditions(wallet: Wallet, text: string): Promise<Condition[]> {
  const typed = text.match(/\S+/g) ?? [];
  if (typed.length === 0) return [];
  const signers = await wallet.collections.signers.all();
  const mayBeGenerated = typed.some((term) => FINGERPRINT_GROUP.test(term) || NICKNAME.test(term));
  const issuers = mayBeGenerated ? tagValues(await allTags(wallet), 'signer') : [];
  const conditions: Condition[] = [];
  for (const term of typed) {
    const cid = cidOfIdentifier(term.replace(GATEWAY, 'ipfs://'));
    const keys = cid ? await linkedKeys(wallet, [canonicalCid(cid)]) : [];
    // Subjects and links are indexed by their key, but a CID inside a text is as its signer wrote it.
    const spellings = keys.flatMap(spellingsOf).map(fold);
    for (const word of foldedWords(term)) {
      const named = [...signers].filter(([, { name = '' }]) => fold(name).includes(word));
      const printed = issuers.filter((id) => generatedNamesOf(id).includes(word));
      conditions.push({
        words: [word, ...spellings],
        tags: [...named.map(([id]) => id), ...printed].map((id) => tag('signer', id)),
      });
    }
  }
  return conditions;
}

function generatedNamesOf(issuer: string): string[] {
  return [...fingerprint(issuer).split(' '), likenessOf(issuer).nickname];
}
