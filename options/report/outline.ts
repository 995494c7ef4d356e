import { subjectKey } from '../../src/base/cid.ts';
import {
  type Attribute,
  attributesOf,
  NAMING_ATTRIBUTES,
  newestFirst,
} from '../../src/inspect/attributes.ts';
import type { Inspected, Trust } from '../../src/inspect/standing.ts';
import type { FileSummary } from '../../src/wallet/model.ts';

/** A credential as the report may show it. */
export interface Entry extends Inspected {
  /** Its value was encrypted and could be read, but is kept out. */
  withheld?: boolean;
}

export interface Chapter {
  /** Absent for credentials that have no subject. */
  file?: Pick<FileSummary, 'label' | 'keys' | 'isFile'>;
  /** From the report's own credentials: the wallet's name for the file may be a secret. */
  name?: string;
  /** How many of the wallet's credentials about it are not in the report. */
  omitted: number;
  attributes: Attribute<Entry>[];
  entries: Entry[];
}

export function toEntry({ id, verdict, details }: Inspected, reveal: boolean): Entry {
  if (reveal || !details.encryption || verdict.claims.length === 0) return { id, verdict, details };
  return { id, verdict: { ...verdict, claims: [] }, details, withheld: true };
}

export function keysOf({ verdict }: Entry): string[] {
  return verdict.subjects.map(subjectKey);
}

/** A chapter for each file that the entries are about, in the order in which they first appear. */
export function outline(entries: Entry[], files: FileSummary[], signers: Trust): Chapter[] {
  const byKey = new Map(files.flatMap((file) => file.keys.map((key) => [key, file] as const)));
  const groups = new Map<FileSummary | undefined, Entry[]>();
  for (const entry of entries) {
    const about = new Set(keysOf(entry).flatMap((key) => byKey.get(key) ?? []));
    for (const file of about.size > 0 ? about : [undefined]) {
      const group = groups.get(file) ?? [];
      groups.set(file, group);
      group.push(entry);
    }
  }
  return Array.from(groups, ([file, group]) => {
    // Credentials without a subject are not about the same thing, so they cannot agree.
    const attributes = attributesOf(file ? group : [], file?.keys ?? [], signers).filter(
      ({ versions }) => versions.some(({ latest }) => latest),
    );
    return {
      file,
      name: nameIn(attributes),
      omitted: file ? Math.max(0, file.count - group.length) : 0,
      attributes,
      entries: newestFirst(group),
    };
  });
}

function nameIn(attributes: Attribute<Entry>[]): string | undefined {
  const names = NAMING_ATTRIBUTES.flatMap((wanted) => {
    const { value, versions } = attributes.find(({ name }) => name === wanted)?.positions[0] ?? {};
    return typeof value === 'string' ? { value, standing: versions?.[0]?.standing } : [];
  });
  return (names.find(({ standing }) => standing === 'trusted') ?? names[0])?.value;
}
