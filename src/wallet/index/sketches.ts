// A large file's sketches, in the order of its ids. Each save adds a row and rewrites none.
import type { Sketch } from '../../inspect/sketch.ts';
import type { Wallet } from '../wallet.ts';
import type { FileRow } from './file-row.ts';

/** A file's first credentials have no sketch, so that saving to a small file costs nothing more. */
export const UNSKETCHED = 32;

export function sketchRowKey(file: string, place: number): string {
  return `${place} ${file}`;
}

function sketchRowKeys(file: string, { sketchRows = 0 }: FileRow): string[] {
  return Array.from({ length: sketchRows }, (_, place) => sketchRowKey(file, place));
}

/** Nothing if they are not all there. */
export async function readSketches(
  wallet: Wallet,
  file: string,
  row: FileRow,
): Promise<Sketch[] | undefined> {
  const sketches = [...(await wallet.sketches.getMany(sketchRowKeys(file, row))).values()].flat();
  return sketches.length === Math.max(0, row.count - UNSKETCHED) ? sketches : undefined;
}

export function deleteSketches(wallet: Wallet, rows: Map<string, FileRow>): Promise<void> {
  return wallet.sketches.delete([...rows].flatMap(([file, row]) => sketchRowKeys(file, row)));
}

/**
 * For files in which a credential has gained a copy or an answer, and so perhaps a proven time.
 * With a row missing, their sketches are all made again when they are next wanted.
 */
export function outdateSketches(wallet: Wallet, files: string[]): Promise<void> {
  return wallet.sketches.delete(files.map((file) => sketchRowKey(file, 0)));
}
