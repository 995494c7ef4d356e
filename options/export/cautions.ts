import type { Held } from '../../src/wallet/model.ts';

/** How many of an export's credentials deserve a second thought, by cause. */
export interface Cautions {
  /** Leaves encrypted, though a short value can be guessed from its id. */
  sealed: number;
  /** Was encrypted, and leaves readable. */
  inClear: number;
  nonTransferable: number;
}

export interface Exposure {
  /** Whether values are decrypted with the wallet's keys. */
  decrypts: boolean;
  /** Whether values that arrived decrypted leave as they are. */
  keepsOpened: boolean;
}

export function noteCautions(
  cautions: Cautions,
  { verdict, details }: Pick<Held, 'verdict' | 'details'>,
  { decrypts, keepsOpened }: Exposure,
): void {
  const { encryption, nonTransferable } = details;
  const readable =
    encryption === 'opened' ? keepsOpened : decrypts && verdict.reason !== 'needs-key';
  if (encryption) cautions[readable ? 'inClear' : 'sealed']++;
  if (nonTransferable) cautions.nonTransferable++;
}
