import { t } from '../../src/i18n/text.ts';
import type { Edge, Lineage } from './lineage.ts';

const INGREDIENT_ROLES = ['parentOf', 'componentOf', 'inputTo'] as const;

/** A relation as its signer spelt it, and an ingredient's in ordinary words. */
export function relationText({ parent, relation }: Edge, { ingredients }: Lineage): string {
  if (!ingredients?.has(parent)) return relation;
  return t(`ingredient_${INGREDIENT_ROLES.find((role) => role === relation) ?? 'componentOf'}`);
}
