import type { Judged } from '../../src/credential/examination.ts';

/** How many of an export's credentials deserve a second thought, by cause. */
export interface Cautions {
  /** Leaves encrypted, with no salt that is known, so a short value can be guessed from its id. */
  sealed: number;
  /** Was encrypted, and leaves readable. */
  inClear: number;
  nonTransferable: number;
  /** Can be shown claim by claim, which no export does. */
  selective: number;
}

export interface Exposure {
  /** Whether values are decrypted with the wallet's keys. */
  decrypts: boolean;
  /** Whether values that arrived decrypted leave as they are. */
  keepsOpened: boolean;
}

/** Whether it would leave encrypted. */
function staysSealed({ verdict, details }: Judged, { decrypts, keepsOpened }: Exposure): boolean {
  if (details.encryption === 'opened') return !keepsOpened;
  return details.encryption === 'sealed' && (!decrypts || verdict.reason === 'needs-key');
}

/** A salt shows only once the value is opened, so a value without its key counts as guessable. */
export function leavesGuessable(held: Judged, exposure: Exposure): boolean {
  return staysSealed(held, exposure) && !held.details.salted;
}

export function noteCautions(cautions: Cautions, held: Judged, exposure: Exposure): void {
  const { encryption, nonTransferable, isSelective } = held.details;
  if (leavesGuessable(held, exposure)) cautions.sealed++;
  if (encryption && !staysSealed(held, exposure)) cautions.inClear++;
  if (nonTransferable) cautions.nonTransferable++;
  if (isSelective) cautions.selective++;
}
