import type { Publication } from '../../src/attest/publish/plan.ts';
import { itemsOf } from '../../src/base/pages.ts';
import { callUntil } from '../../src/messaging/worker.ts';
import type { HeldInFull, Selection } from '../../src/wallet/model.ts';
import { partsOf } from '../export/parts.ts';

/** Whether to publish other signers' claims, sealed values, and once-sealed values that are held in clear. */
export type Choices = Record<'others' | 'sealed' | 'opened', boolean>;

export interface Plan {
  publication: Publication;
  /** How many of the selected credentials each choice is about. */
  held: Record<keyof Choices, number>;
  ownIssuers: string[];
}

export async function plan(
  selection: Selection,
  choices: Choices,
  signal: AbortSignal,
): Promise<Plan> {
  const call = callUntil(signal);
  const ownIssuers = (await call('signingKeys')).map(({ issuer }) => issuer);
  const byId = new Map<string, HeldInFull>();
  for (const part of partsOf(selection)) {
    const items = await itemsOf((after) => call('credentialsInFull', { ...part, after }), signal);
    for (const held of items) byId.set(held.id, held);
  }
  const own = [...byId.values()].filter(({ verdict }) => ownIssuers.includes(verdict.issuer ?? ''));
  const chosen = choices.others ? [...byId.values()] : own;
  const allow = (['sealed', 'opened'] as const).filter((state) => choices[state]);
  const candidates = chosen.flatMap(({ copies: [bytes], answers }) =>
    bytes ? { bytes, answers, allow } : [],
  );

  // Publishing needs the verifier, which a page that only lists files does not.
  const { planPublication } = await import('../../src/attest/publish/plan.ts');
  const count = (state: string): number =>
    chosen.filter(({ details }) => details.encryption === state).length;
  return {
    publication: await planPublication(candidates, signal),
    held: { others: byId.size - own.length, sealed: count('sealed'), opened: count('opened') },
    ownIssuers,
  };
}
