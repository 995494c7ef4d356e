import { subjectKey } from '../../base/cid.ts';
import type { Inspected, Trust } from '../../inspect/standing.ts';
import { type Summary, summaryOf } from '../../inspect/summary.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import type { Offering } from '../../wallet/offering.ts';
import { type Remark, remarkOn } from './remark.tsx';

export interface Offered {
  candidate: Candidate;
  remark?: Remark;
}

export interface OfferedFile {
  key: string;
  name?: string;
  /** Of all that the wallet holds about the file, whether or not it is on offer. */
  summary: Summary;
  /** Attestations as on the file's page, by attribute and newest first; then the other credentials. */
  offered: Offered[];
}

export function offeredFiles(offering: Offering, signers: Trust): OfferedFile[] {
  const { candidates, others, keysOfFiles } = offering;
  const linked = new Map(keysOfFiles.flatMap((keys) => keys.map((key) => [key, keys])));
  const about = new Map<string, Inspected[]>();
  for (const credential of [...candidates, ...others]) {
    const { subjects } = credential.verdict;
    for (const key of subjects.length > 0 ? subjects.map(subjectKey) : ['']) {
      if (!about.get(key)?.push(credential)) about.set(key, [credential]);
    }
  }

  return Array.from(
    Map.groupBy(candidates, ({ file }) => file.key),
    ([key, group]) => {
      const keys = linked.get(key) ?? [key];
      const held = new Set(keys.flatMap((one) => about.get(one) ?? []));
      const summary = summaryOf([...held], keys, signers);
      return { key, name: group[0]?.file.name, summary, offered: inOrder(group, summary) };
    },
  );
}

function inOrder(candidates: Candidate[], { attributes }: Summary): Offered[] {
  const remarks = new Map<string, (Remark | undefined)[]>();
  for (const attribute of attributes) {
    for (const version of attribute.versions) {
      const { id } = version.credential;
      const remark = remarkOn(version, attribute);
      if (!remarks.get(id)?.push(remark)) remarks.set(id, [remark]);
    }
  }
  const places = new Map([...remarks.keys()].map((id, place) => [id, place]));
  const placeOf = ({ id, details }: Candidate): number =>
    details.attribute === undefined ? places.size : (places.get(id) ?? places.size);
  return candidates
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .map((candidate) => ({ candidate, remark: remarkOnWhole(remarks.get(candidate.id) ?? []) }));
}

/** A credential of several claims is an earlier version only once all of them are replaced. */
function remarkOnWhole(remarks: (Remark | undefined)[]): Remark | undefined {
  if (remarks.includes('disputed')) return 'disputed';
  return remarks.every((remark) => remark === 'earlier') ? remarks[0] : undefined;
}
