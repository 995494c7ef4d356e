import { counts, type Inspected, standingOf, type Trust } from '../../src/inspect/standing.ts';
import type { Edge, Lineage } from './lineage.ts';

/**
 * Adds what the starting file's own evidence says that it was made from. An ingredient has no CID,
 * so it is known by its place in that evidence, and leads to no other file.
 */
export function withIngredients(
  lineage: Lineage,
  credentials: Inspected[],
  signers: Trust,
): Lineage {
  const ingredients: Lineage['ingredients'] = new Map();
  const edges: Edge[] = [];
  for (const credential of credentials) {
    const standing = standingOf(credential, signers);
    const fact = counts(standing);
    const worth = fact ? 'counts' : standing === 'distrusted' ? 'distrusted' : 'unverified';
    const keyOf = (position: number): string => `ingredient:${credential.id}:${position}`;
    for (const [position, ingredient] of (credential.details.ingredients ?? []).entries()) {
      const { usedIn, relationship = '' } = ingredient;
      ingredients.set(keyOf(position), { ...ingredient, credentialId: credential.id });
      edges.push({
        parent: keyOf(position),
        child: usedIn === undefined ? lineage.start : keyOf(usedIn),
        relation: relationship,
        statements: [{ credential, worth }],
        fact,
      });
    }
  }
  const all = [...lineage.edges, ...edges].sort((a, b) => Number(b.fact) - Number(a.fact));
  return { ...lineage, edges: all, ingredients };
}
