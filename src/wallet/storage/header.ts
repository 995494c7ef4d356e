import { type Bytes, fromBase64, toBase64 } from '../../base/bytes.ts';
import { keyFromPassphrase, newStretching, type Stretching } from '../../base/passphrase.ts';
import { seal, unseal } from '../../base/seal.ts';
import { readChecksummed, withChecksum } from './checksum.ts';
import { type Change, type Database, readRecord, writeDurably } from './database.ts';

export const HEADERS = 'headers';
const COPIES = ['first', 'second'];

/** The one thing stored in clear: how to get the data key. */
export interface Header {
  /** In base64. Sealed under the passphrase when `stretching` is present. */
  dataKey: string;
  stretching?: Stretching;
  /** Until every record has moved here: the previous data key, sealed under this one. */
  previousKey?: string;
}

export async function headerFor(dataKey: Bytes, passphrase?: string): Promise<Header> {
  if (passphrase === undefined) return { dataKey: toBase64(dataKey) };
  const stretching = newStretching();
  const wrapper = await keyFromPassphrase(passphrase, stretching);
  return { dataKey: toBase64(await seal(wrapper, 'data key', dataKey)), stretching };
}

/** Gives nothing when the header needs a passphrase and this is not it. */
export async function dataKeyOf(header: Header, passphrase?: string): Promise<Bytes | undefined> {
  const stored = fromBase64(header.dataKey);
  if (!header.stretching) return stored;
  if (!passphrase) return undefined;
  return unseal(await keyFromPassphrase(passphrase, header.stretching), 'data key', stored);
}

/** Kept twice, each with a checksum, so that damage is never taken for a wrong passphrase. */
export function headerChanges(header: Header): Change[] {
  return COPIES.map((copy) => [copy, withChecksum(header)]);
}

export function writeHeader(database: Database, header: Header): Promise<void> {
  return writeDurably(database, { [HEADERS]: headerChanges(header) });
}

export async function readHeader(database: Database): Promise<Header | undefined> {
  const records = await Promise.all(COPIES.map((copy) => readRecord(database, HEADERS, copy)));
  const whole = records.flatMap((record) => readChecksummed<Header>(record) ?? []);
  const [header] = whole;
  // Mending is a courtesy: a full disk must not keep the wallet shut.
  if (header && whole.length < COPIES.length) await writeHeader(database, header).catch(() => {});
  return header;
}

/** Counts the commits that the replica shares, so that either copy can tell that it is behind. */
export function revisionChange(revision: number): Change {
  return ['revision', revision];
}

export async function readRevision(database: Database): Promise<number> {
  const revision = await readRecord(database, HEADERS, 'revision');
  return typeof revision === 'number' ? revision : 0;
}

/** What befell the whole store. It is written with the recovery, so that it cannot go untold. */
export interface Incident {
  outcome: 'restored' | 'lost' | 'wiped';
  at: string;
}

export function incidentChange(
  outcome: Incident['outcome'],
  at = new Date().toISOString(),
): Change {
  return ['incident', withChecksum({ outcome, at })];
}

export async function readIncident(database: Database): Promise<Incident | undefined> {
  return readChecksummed(await readRecord(database, HEADERS, 'incident'));
}
