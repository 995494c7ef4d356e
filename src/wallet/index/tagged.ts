import type { Scanned } from '../storage/table.ts';
import type { Wallet } from '../wallet.ts';
import type { TermsRow } from './terms.ts';

/** The index's row for every file that has one of these tags; without `tags`, for all. */
export async function* scanTagged(
  wallet: Wallet,
  tags?: string[],
): AsyncGenerator<Scanned<TermsRow>> {
  const mayMatch = (held: string | string[]): boolean =>
    tags?.some((one) => held.includes(one)) ?? true;
  for await (const scanned of wallet.terms.scan({ mayMatch }))
    if (mayMatch(scanned.row.tags)) yield scanned;
}
