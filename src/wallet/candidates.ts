import { canonicalCid, cidOfIdentifier, subjectKey } from '../base/cid.ts';
import type { Details, Examination } from '../credential/examination.ts';
import { formatOf, FORMATS, isPresentable } from '../credential/formats/index.ts';
import type { Verdict } from '../credential/verdict.ts';
import {
  type Match,
  matcherOf,
  oneSpelling,
  requiredSubjects,
  requiredTexts,
} from '../presentation/match.ts';
import type { Query, Want } from '../presentation/query.ts';
import { usefulWants } from '../presentation/selection.ts';
import { readCollection } from './collections.ts';
import { tag, visit } from './index/terms.ts';
import type { Judged } from './judge.ts';
import { linkedKeys } from './links.ts';
import { describeFiles } from './list.ts';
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
}

export interface Candidates {
  candidates: Candidate[];
  /** There are more than can be offered at once. */
  more: boolean;
}

/** What the wallet holds that answers a site's query. */
export async function candidatesFor(
  wallet: Wallet,
  query: Query,
  signal?: AbortSignal,
): Promise<Candidates> {
  const match = await matcherIn(wallet, query);
  const asked = query.wants.flatMap((want) => requiredSubjects(want) ?? []);
  const open = query.wants.filter((want) => !requiredSubjects(want));
  const ids = new Set([...(await idsOfFiles(wallet, asked)), ...(await idsFor(wallet, open))]);

  const known = new Set(await transaction(wallet, () => linkedKeys(wallet, asked)));
  const found = await gather(wallet, [...ids], { match, known, wants: query.wants.length, signal });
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
  return gather(wallet, [...new Set(ids)], { match, known: new Set(), wants: 0 });
}

interface Gathering {
  match: (examination: Examination) => Match | undefined;
  /** Files that the site knows of already. */
  known: Set<string>;
  wants: number;
  signal?: AbortSignal;
}

async function gather(wallet: Wallet, ids: string[], how: Gathering): Promise<Candidates> {
  const candidates: Candidate[] = [];
  const met = new Set<number>();
  let [bytes, more] = [0, false];
  for await (const judged of judgeEach(wallet, ids)) {
    how.signal?.throwIfAborted();
    const match = how.match(judged.examination);
    if (!match) continue;
    // Past the bounds each want still gets one, so that no part of a request crowds out another.
    const full = candidates.length >= MAX_CANDIDATES || bytes >= MAX_CANDIDATE_BYTES;
    if (full && match.wants.every((want) => met.has(want))) {
      more = true;
      if (met.size === how.wants) break;
      continue;
    }
    for (const want of match.wants) met.add(want);
    bytes += judged.copies[0]?.length ?? 0;
    candidates.push(toCandidate(judged, match, how.known));
  }

  const files = await describeFiles(wallet, [...new Set(candidates.map(({ file }) => file.key))]);
  const names = new Map(files.flatMap(({ keys, name }) => keys.map((key) => [key, name])));
  for (const { file } of candidates) file.name = names.get(file.key);
  return { candidates, more };
}

function toCandidate({ id, examination }: Judged, match: Match, known: Set<string>): Candidate {
  const { verdict, details } = examination;
  const subjects = verdict.subjects.map(subjectKey);
  const key = subjects.find((subject) => known.has(subject)) ?? subjects[0] ?? '';
  const others = [...filesNamedBy(examination)].filter((cid) => cid !== key && !known.has(cid));
  return { id, verdict, details, file: { key }, otherFiles: others.length, ...match };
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
function requiredTags({ issuers, pattern, typeSets }: Want): string[] | undefined {
  // One whose issuer is not yet confirmed is offered too, marked, and the site checks it for itself.
  if (issuers)
    return issuers.map(oneSpelling).flatMap((id) => [tag('signer', id), tag('stated', id)]);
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
