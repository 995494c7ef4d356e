import { canonicalCid, cidOfIdentifier, subjectKey } from '../base/cid.ts';
import type { Details, Disclosable, Examination } from '../credential/examination.ts';
import { formatOf, FORMATS, isPresentable } from '../credential/formats/index.ts';
import type { HolderKey } from '../credential/keys/holder-key.ts';
import type { Verdict } from '../credential/verdict.ts';
import {
  type Match,
  matcherOf,
  oneSpelling,
  requiredSubjects,
  requiredTexts,
} from '../presentation/match.ts';
import type { Query, Want } from '../presentation/query.ts';
import { needsHolderProof, usefulWants } from '../presentation/selection.ts';
import { readCollection } from './collections.ts';
import { holderKeyOf } from './holder-keys.ts';
import { tag, visit } from './index/terms.ts';
import { verifyOptions } from './judge.ts';
import { linkedKeys } from './links.ts';
import { describeFiles } from './list.ts';
import type { Sharing } from './model.ts';
import { AS_FILE, copyOfferedTo, type OfferedCopy } from './offered-copy.ts';
import { idsOfFiles, idsOfTaggedFiles, judgeEach } from './read.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** As many as one person can look over, and as much as one presentation can hold. */
export const MAX_CANDIDATES = 2000;
const MAX_CANDIDATE_BYTES = 16 * 1024 * 1024;
const CID_IN_TEXT = /\b(?:Qm[1-9A-HJ-NP-Za-km-z]{44}|b[a-z2-7]{58,120})\b/g;

/** A held credential that the user may choose to share. */
export interface Candidate extends Match {
  id: string;
  verdict: Verdict;
  details: Details;
  /** The subject that it is offered under, and the wallet's name for that. */
  file: { key: string; name?: string };
  /** How many files it names besides that one and any that the site asked about. */
  otherFiles: number;
  /** Given if it is shown claim by claim. */
  disclosable?: Disclosable;
  /** Given if it is bound to a key: whether the wallet has that key. */
  holderKey?: 'held' | 'missing';
  /** Given if it came as a batch. `copy` is the identity of the one on offer. */
  batch?: OfferedCopy['batch'] & { copy: string };
  /** The other sites that the history says were shown this very copy, and `AS_FILE`. */
  seenBy: string[];
}

export interface Candidates {
  candidates: Candidate[];
  /** There are more than can be offered at once. */
  more: boolean;
  /** Whom they are offered to: an origin, or `AS_FILE`. */
  site: string;
  /** How many would match, but for a proof of the holder's key that the wallet cannot give. */
  unprovable: number;
  /** How many would match, but are originals from which no copy can be derived. */
  underivable: number;
}

/** What the wallet holds that answers a site's query. */
export async function candidatesFor(
  wallet: Wallet,
  query: Query,
  { origin, signal }: { origin: string; signal?: AbortSignal } = { origin: query.domain },
): Promise<Candidates> {
  const match = await matcherIn(wallet, query);
  const asked = query.wants.flatMap((want) => requiredSubjects(want) ?? []);
  const open = query.wants.filter((want) => !requiredSubjects(want));
  const ids = new Set([...(await idsOfFiles(wallet, asked)), ...(await idsFor(wallet, open))]);

  const known = new Set(await transaction(wallet, () => linkedKeys(wallet, asked)));
  const found = await gather(wallet, [...ids], { match, known, query, site: origin, signal });
  const useful = usefulWants(query, found.candidates);
  const candidates = found.candidates.filter(({ wants }) => wants.some((want) => useful.has(want)));
  return { ...found, candidates };
}

/** The query's matcher, knowing which CIDs the wallet has found to name the same bytes. */
export async function matcherIn(wallet: Wallet, query: Query): Promise<Gathering['match']> {
  const links = await readCollection(wallet, 'links');
  return matcherOf(query, new Map([...links].map(([cid, { keys }]) => [cid, keys[0] ?? cid])));
}

/** Those of these credentials that may be presented at all. */
export function candidatesAmong(wallet: Wallet, ids: string[]): Promise<Candidates> {
  const match = ({ verdict }: Examination): Match | undefined =>
    isPresentable(verdict) ? { wants: [], named: true, viaLink: false } : undefined;
  return gather(wallet, [...new Set(ids)], { match, known: new Set(), site: AS_FILE });
}

/** Those of these wants that need no proof of the holder's key, or one that the wallet can give. */
export function provableWants(
  query: Query,
  wants: number[],
  { verdict, details }: Examination,
  key: HolderKey | undefined,
): number[] {
  // Where the proof goes inside the credential, no pseudonym can stand in for a key of its own.
  const canProve = details.holderKey === undefined ? !formatOf(verdict)?.bindToHolder : key;
  const isCheckable = (want: number): boolean =>
    query.wants[want]?.holderAlgorithms?.includes(key?.algorithm ?? 'EdDSA') ?? true;
  return wants.filter((want) => (canProve && isCheckable(want)) || !needsHolderProof(query, want));
}

interface Gathering {
  match: (examination: Examination) => Match | undefined;
  /** Files that the site knows of already. */
  known: Set<string>;
  query?: Query;
  site: string;
  signal?: AbortSignal;
}

async function gather(wallet: Wallet, ids: string[], how: Gathering): Promise<Candidates> {
  const { query, site } = how;
  const options = await transaction(wallet, () => verifyOptions(wallet));
  const viewers = viewersIn((await readCollection(wallet, 'history')).values());
  const candidates: Candidate[] = [];
  const met = new Set<number>();
  let [bytes, more, unprovable, underivable] = [0, false, 0, 0];
  for await (const judged of judgeEach(wallet, ids)) {
    how.signal?.throwIfAborted();
    const copy = await copyOfferedTo(site, judged, options);
    const { examination } = copy;
    const match = how.match(examination);
    if (!match) continue;
    if (examination.details.isSelective && !examination.disclosable) {
      underivable++;
      continue;
    }
    const key = await holderKeyOf(wallet, examination);
    const wants = query ? provableWants(query, match.wants, examination, key) : [];
    if (query && wants.length === 0) {
      unprovable++;
      continue;
    }
    // Past the bounds each want still gets one, so that no part of a request crowds out another.
    const full = candidates.length >= MAX_CANDIDATES || bytes >= MAX_CANDIDATE_BYTES;
    if (full && wants.every((want) => met.has(want))) {
      more = true;
      if (met.size === (query?.wants.length ?? 0)) break;
      continue;
    }
    for (const want of wants) met.add(want);
    bytes += copy.bytes.length;
    const candidate = await toCandidate(copy, { ...match, wants }, how.known);
    const seenBy = viewers.get(candidate.batch?.copy ?? copy.id) ?? [];
    candidate.seenBy = [...seenBy].filter((other) => other !== site || other === AS_FILE);
    if (key ?? examination.details.holderKey) candidate.holderKey = key ? 'held' : 'missing';
    candidates.push(candidate);
  }

  const files = await describeFiles(wallet, [...new Set(candidates.map(({ file }) => file.key))]);
  const names = new Map(files.flatMap(({ keys, name }) => keys.map((key) => [key, name])));
  for (const { file } of candidates) file.name = names.get(file.key);
  return { candidates, more, site, unprovable, underivable };
}

/** Who was shown each credential, by its id; or each copy of a batch, by its identity. */
function viewersIn(history: Iterable<Sharing>): Map<string, Set<string>> {
  const viewers = new Map<string, Set<string>>();
  for (const { origin = AS_FILE, credentials } of history) {
    for (const { id, copy = id } of credentials)
      viewers.set(copy, (viewers.get(copy) ?? new Set<string>()).add(origin));
  }
  return viewers;
}

async function toCandidate(
  { id, examination, batch }: OfferedCopy,
  match: Match,
  known: Set<string>,
): Promise<Candidate> {
  const { verdict, details, identity } = examination;
  const subjects = verdict.subjects.map(subjectKey);
  const key = subjects.find((subject) => known.has(subject)) ?? subjects[0] ?? '';
  const disclosable = await examination.disclosable?.();
  // Where claims are chosen one by one, a file that it names is in sight, and may well stay behind.
  const named = disclosable ? [] : [...filesNamedBy(examination)];
  return {
    id,
    verdict,
    details,
    file: { key },
    otherFiles: named.filter((cid) => cid !== key && !known.has(cid)).length,
    seenBy: [],
    ...match,
    ...(disclosable && { disclosable }),
    ...(batch && { batch: { ...batch, copy: identity } }),
  };
}

function filesNamedBy(examination: Examination): Set<string> {
  const cids = new Set<string>();
  const content =
    formatOf(examination.verdict)?.contentOf?.(examination) ?? examination.matchable();
  visit(content, (leaf) => {
    const text = leaf.toString();
    for (const part of [text, ...(text.match(CID_IN_TEXT) ?? [])]) {
      const cid = cidOfIdentifier(part);
      if (cid) cids.add(canonicalCid(cid));
    }
  });
  return cids;
}

/** For wants that name no subject: the credentials of every file that the index cannot rule out. */
async function idsFor(wallet: Wallet, wants: Want[]): Promise<string[]> {
  if (wants.length === 0) return [];
  const narrowed = wants.map(requiredTags);
  const wanted = narrowed.every((tags) => tags !== undefined) ? narrowed.flat() : undefined;
  return idsOfTaggedFiles(wallet, wanted);
}

/** Index tags of which a matching credential's file must have one. */
function requiredTags({ issuers, pattern, typeSets, format }: Want): string[] | undefined {
  // One whose issuer is not yet confirmed is offered too, marked, and the site checks it for itself.
  if (issuers)
    return issuers.map(oneSpelling).flatMap((id) => [tag('signer', id), tag('stated', id)]);
  // Every format that is a token has this tag, which spares judging the attestations.
  if (format && format !== 'ldp_vc') return [tag('needs', 'contexts')];
  const onlyWithContexts =
    typeSets?.every((types) => types.some(needsContexts)) ??
    requiredTexts(pattern, ['type'], needsContexts) !== undefined;
  return onlyWithContexts ? [tag('needs', 'contexts')] : undefined;
}

/** Whether every format that could offer a credential of this type uses JSON-LD contexts. */
function needsContexts(type: string): boolean {
  return FORMATS.filter((format) => format.present && !format.usesContexts).every(
    ({ fixedTypes }) => fixedTypes?.every((own) => !type.endsWith(own)),
  );
}
