import { subjectKey } from '../../src/base/cid.ts';
import { newestFirst } from '../../src/inspect/attributes.ts';
import type { Inspected, Trust } from '../../src/inspect/standing.ts';
import { type Summary, summaryOf } from '../../src/inspect/summary.ts';
import type { FileSummary, Signer } from '../../src/wallet/model.ts';

/** A credential as the report may show it. */
export interface Entry extends Inspected {
  /** Its value was encrypted and could be read, but is kept out. */
  withheld?: boolean;
}

export interface Chapter {
  /** Absent for credentials that have no subject. */
  file?: Pick<FileSummary, 'label' | 'keys' | 'isFile'>;
  /** From the report's own credentials: the wallet's name for the file may be a secret. */
  summary: Summary<Entry>;
  /** How many of the wallet's credentials about it are not in the report. */
  omitted: number;
  entries: Entry[];
}

/** What the parts of a report refer to each other by. */
export interface Legend {
  signers: Map<string, Signer>;
  /** Each credential's number, by id. */
  numbers: Map<string, number>;
  /** The user's own, by each file's first key. Empty unless they asked for them. */
  notes: Map<string, string | undefined>;
  /** The keys of the sample's files, and its signers. */
  ofSample: Set<string>;
}

export function toEntry({ id, verdict, details }: Inspected, reveal: boolean): Entry {
  if (reveal || !details.encryption || verdict.claims.length === 0) return { id, verdict, details };
  return { ...withoutClaims({ id, verdict, details }), withheld: true };
}

/** A sealed credential's id is a hash of its value, so a guess can be tested against that too. */
export function withoutId(entry: Entry): Entry {
  return { ...entry, details: { ...entry.details, id: undefined } };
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
    const summary = summaryOf(file ? group : group.map(withoutClaims), file?.keys ?? [], signers);
    return {
      file,
      summary,
      omitted: file ? Math.max(0, file.count - group.length) : 0,
      entries: newestFirst(group),
    };
  });
}

function withoutClaims(entry: Entry): Entry {
  return { ...entry, verdict: { ...entry.verdict, claims: [] } };
}
