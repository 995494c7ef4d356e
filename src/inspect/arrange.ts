import type { Verdict } from '../credential/verdict.ts';
import type { Attribute, Version } from './attributes.ts';
import type { Inspected } from './standing.ts';

/** Hashes, and the records that capture tools write for each other. */
const TECHNICAL = [
  'sha256',
  'blake3',
  'md5',
  'asset_origin_id',
  'wacz',
  'proofmode',
  'registrations',
  'uploads',
  'c2pa_exports',
];

/** A file's page puts these into words when they come from a certified signer. */
const TOLD_IN_WORDS = ['edits', 'ingredients', 'signed_with'];

/** A file's attributes as a reader wants them. Each is in one part, and keeps its order there. */
export interface Arrangement<C extends Inspected> {
  disputed: Attribute<C>[];
  /** Under the signer of the current value, trusted signers first. `verdict` is one of its own. */
  bySigner: { verdict: Verdict; attributes: Attribute<C>[] }[];
  /** Those without a value that counts. */
  uncounted: Attribute<C>[];
  /** The same, where a credential is the only one to speak of several: its flaw is told once. */
  uncountedTogether: { version: Version<C>; names: string[] }[];
  /** Those that can be folded away, since nothing about them needs a look. */
  technical: Attribute<C>[];
}

export function arrange<C extends Inspected>(attributes: Attribute<C>[]): Arrangement<C> {
  const parts: Arrangement<C> = {
    disputed: [],
    bySigner: [],
    uncounted: [],
    uncountedTogether: [],
    technical: [],
  };
  const groups = new Map<unknown, Arrangement<C>['bySigner'][number] & { isTrusted: boolean }>();
  for (const attribute of attributes) {
    const { name, positions, agreement, corrected } = attribute;
    const voices = positions[0]?.versions ?? [];
    // Of signers that agree, one that has a part already is preferred, so that it is named once.
    const voice =
      voices.find(
        ({ standing, credential }) =>
          standing === voices[0]?.standing && groups.has(credential.verdict.issuer),
      ) ?? voices[0];
    const isRetold =
      TOLD_IN_WORDS.includes(name) &&
      (attribute.inAll?.versions ?? attribute.versions.length) === 1 &&
      attribute.versions[0]?.credential.verdict.signer;
    if (isRetold) parts.technical.push(attribute);
    else if (!voice) parts.uncounted.push(attribute);
    else if (agreement === 'disagree') parts.disputed.push(attribute);
    else if (TECHNICAL.includes(name) && !corrected) parts.technical.push(attribute);
    else {
      const { verdict } = voice.credential;
      const isTrusted = voice.standing === 'trusted';
      const group = groups.get(verdict.issuer) ?? { verdict, isTrusted, attributes: [] };
      groups.set(verdict.issuer, group);
      group.attributes.push(attribute);
    }
  }
  parts.bySigner = [...groups.values()].sort((a, b) => Number(b.isTrusted) - Number(a.isTrusted));
  return { ...parts, ...gathered(parts.uncounted) };
}

function gathered<C extends Inspected>(
  attributes: Attribute<C>[],
): Pick<Arrangement<C>, 'uncounted' | 'uncountedTogether'> {
  const lone = attributes.flatMap(({ versions, inAll }) =>
    (inAll?.versions ?? versions.length) === 1 ? versions : [],
  );
  const uncountedTogether = [
    ...Map.groupBy(lone, ({ credential }) => credential.id).values(),
  ].flatMap(([version, ...others]) =>
    version && others.length > 0
      ? { version, names: [version, ...others].map(({ attribute }) => attribute) }
      : [],
  );
  const together = new Set(uncountedTogether.flatMap(({ names }) => names));
  return { uncounted: attributes.filter(({ name }) => !together.has(name)), uncountedTogether };
}
