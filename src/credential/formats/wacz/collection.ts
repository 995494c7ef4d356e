// Browsertrix's `multi-wacz-package`: whole archives inside an archive, whose manifest nobody signs.
import { cidOfDigest } from '../../../base/cid.ts';
import { fromHex } from '../../../base/bytes.ts';
import type { FileCheck } from '../../examination.ts';
import { Malformed, quote } from '../../malformed.ts';
import { type Archive, openArchive } from './archive.ts';
import { judgeFaults, type Watch } from './contents.ts';
import { type Finding, findingOf, inspect, type Inspection } from './inspect.ts';
import type { Kept } from './kept.ts';
import type { Manifest } from './manifest.ts';
import { rootsFor } from './roots.ts';
import { checkSigning, isRefuted } from './signing.ts';
import { openEntry } from './zip.ts';

/** One archive of a file. A check without a CID is of that file itself. */
export type Found = { place?: string } & (
  | { kept: Kept; checks: (Omit<FileCheck, 'cid' | 'checkedAt'> & { cid?: string })[] }
  | { refusal: Malformed }
);

type Member = { place: string } & ((Inspection & { cid: string }) | { refusal: Malformed });

const isArchiveName = (path: string): boolean => /\.wacz$/i.test(path);

export function isCollection({ profile, resources }: Manifest): boolean {
  const paths = resources.map(({ path }) => path);
  return profile === 'multi-wacz-package' ? paths.some(isArchiveName) : paths.every(isArchiveName);
}

async function inspectMember(
  { zip }: Archive,
  place: string,
  sha256: string,
  watch: Watch,
): Promise<Member> {
  try {
    const archive = await openArchive(await openEntry(zip, place, watch.signal), watch.signal);
    if (!archive)
      throw new Malformed('bad-model', 'This is no web archive; get the collection again.');
    if (isCollection(archive.manifest))
      throw new Malformed('too-deep', 'This is a collection inside a collection; unpack it first.');
    return { place, cid: cidOfDigest(fromHex(sha256)), ...(await inspect(archive, watch)) };
  } catch (refusal) {
    if (refusal instanceof Malformed) return { place, refusal };
    throw refusal;
  }
}

async function isSound(member: Member): Promise<boolean> {
  if ('refusal' in member || member.finding.outcome === 'fail') return false;
  return !isRefuted(await checkSigning(member.kept, rootsFor()));
}

function notAsListed(place: string): Finding {
  const note = `The archive ${quote(place)} is not the one that its collection lists. Ask its publisher for a clean copy.`;
  return { outcome: 'fail', note };
}

/** Each archive's own result, and the collection's if it has a signature, a fault or other content. */
export async function inspectCollection(archive: Archive, watch: Watch): Promise<Found[]> {
  // Each member is read twice: whole, and then entry by entry.
  const halved = { ...watch, onRead: (length: number) => watch.onRead?.(length / 2) };
  const { kept, contents } = await inspect(archive, halved);
  const members: Member[] = [];
  for (const [place, sha256] of contents.hashes) {
    if (isArchiveName(place)) members.push(await inspectMember(archive, place, sha256, halved));
  }

  // A member answers for its own content, whatever the collection lists for it.
  const answering = new Set(members.flatMap((member) => ('kept' in member ? member.place : [])));
  const others = (names: string[]): string[] => names.filter((name) => !answering.has(name));
  const { altered, unchecked } = contents.faults;
  const faults = { ...contents.faults, altered: others(altered), unchecked: others(unchecked) };
  const rest = findingOf({ ...contents, faults, checks: judgeFaults(faults, archive.zip) });
  const signing = await checkSigning(kept, rootsFor());

  const sound = await Promise.all(members.map(isSound));
  const hasOtherContent = !archive.manifest.resources.every(({ path }) => isArchiveName(path));
  const isWhole =
    !sound.includes(false) &&
    altered.length === 0 &&
    rest.outcome === 'pass' &&
    !isRefuted(signing);

  const found = members.map((member, index): Found => {
    if ('refusal' in member) return member;
    const { place, kept, cid, finding } = member;
    if (sound[index] && altered.includes(place))
      return { place, kept, checks: [{ ...notAsListed(place), isContainer: true }] };
    // A sound archive lends its signature to no collection that has a fault elsewhere.
    const ofCollection = isWhole || !sound[index] ? [{ ...finding, isContainer: true }] : [];
    return { place, kept, checks: [{ ...finding, cid }, ...ofCollection] };
  });

  const hasOwnResult =
    hasOtherContent ||
    rest.outcome !== 'pass' ||
    isRefuted(signing) ||
    signing.checks.signature.outcome !== 'none';
  if (!hasOwnResult) return found;
  const broken = members.filter((_, index) => !sound[index]).map(({ place }) => quote(place));
  const note = `An archive in this collection fails its checks: ${broken[0]}. Ask its publisher for a clean copy.`;
  const finding: Finding = broken.length > 0 ? { outcome: 'fail', note } : findingOf(contents);
  return [...found, { kept, checks: [finding] }];
}
