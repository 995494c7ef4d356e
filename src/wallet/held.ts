import type { Examination } from '../credential/examination.ts';
import type { Entry, Wallet } from './wallet.ts';

/** A credential, with the id of the row that it came from if it has been stored before. */
interface Sought {
  id?: string;
  examination: Examination;
}

/**
 * For each credential, the row that holds it already, within a transaction. A row keeps the id that
 * it was first stored under, since the sharing history names it.
 */
export async function findHeld(
  wallet: Wallet,
  credentials: Sought[],
): Promise<({ id: string; entry: Entry } | undefined)[]> {
  const candidates = credentials.map(({ id, examination: { identity, formerIdentity } }) =>
    [id, identity, formerIdentity?.()].filter((one) => one !== undefined),
  );
  const rows = await wallet.evidence.getMany([...new Set(candidates.flat())]);
  return candidates.map((ids) => {
    for (const id of ids) {
      const entry = rows.get(id);
      if (entry) return { id, entry };
    }
    return undefined;
  });
}
