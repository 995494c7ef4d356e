import type { FileCheck } from '../../examination.ts';
import { quote } from '../../malformed.ts';
import type { Archive } from './archive.ts';
import { checkContents, type Contents, type Watch } from './contents.ts';
import type { EntryFaults } from './findings.ts';
import type { Kept } from './kept.ts';

/** How an archive compared with its manifest. */
export type Finding = Pick<FileCheck, 'outcome' | 'note'>;

export interface Inspection {
  kept: Kept;
  contents: Contents;
  finding: Finding;
}

const NAMED_ENTRIES = 3;
const LABELS: Record<keyof EntryFaults, string> = {
  altered: 'Changed',
  missing: 'Missing',
  duplicated: 'Twice',
  unlisted: 'Not listed',
  unchecked: 'Not checked',
};
const MAKER_FAULT =
  'The archive is intact, but js-wacz, the library that made it, lists a faulty hash for its content (each 64 KiB block counted twice), so other tools may call it altered.';

function nameEntries(faults: EntryFaults): string[] {
  return Object.entries(LABELS).flatMap(([fault, label]) => {
    const names = faults[fault as keyof EntryFaults];
    const rest = names.length > NAMED_ENTRIES ? ` and ${names.length - NAMED_ENTRIES} more` : '';
    const named = names.slice(0, NAMED_ENTRIES).map(quote).join(', ');
    return named ? `${label}: ${named}${rest}.` : [];
  });
}

export function findingOf({ checks, faults, hasMakerFault }: Contents): Finding {
  for (const outcome of ['fail', 'unknown'] as const) {
    const check = [checks.resources, checks.entries].find((one) => one.outcome === outcome);
    if (!check) continue;
    const advice = outcome === 'fail' ? ['Ask its publisher for a clean copy.'] : [];
    return { outcome, note: [check.message, ...nameEntries(faults), ...advice].join(' ') };
  }
  return { outcome: 'pass', ...(hasMakerFault && { note: MAKER_FAULT }) };
}

/** Reads all of an archive's content, in constant memory. */
export async function inspect(archive: Archive, watch: Watch): Promise<Inspection> {
  const contents = await checkContents(archive.zip, archive.manifest, watch);
  return {
    kept: { ...archive.files, pages: contents.pages },
    contents,
    finding: findingOf(contents),
  };
}
