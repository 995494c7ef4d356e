import type { Attribute, Version } from './attributes.ts';
import { claimedTimeOf, counts, type Inspected } from './standing.ts';
import { valueKey } from './value-key.ts';

/** How a version stands to its attribute's current value. */
export type Role = 'current' | 'agrees' | 'differs' | 'replaced' | 'uncounted';

export type Entry<C extends Inspected = Inspected> = Version<C> & { role: Role };

/** Every version of these attributes, newest first by the time that the signer claims. */
export function historyOf<C extends Inspected>(attributes: Attribute<C>[]): Entry<C>[] {
  return attributes
    .flatMap(({ versions, positions: [current] }) => {
      const currentKey = current && valueKey(current.value);
      const roleOf = (version: Version<C>): Role => {
        if (!counts(version.standing) || version.value === undefined) return 'uncounted';
        if (!version.latest) return 'replaced';
        if (version === current?.versions[0]) return 'current';
        return valueKey(version.value) === currentKey ? 'agrees' : 'differs';
      };
      return versions.map((version) => ({
        entry: { ...version, role: roleOf(version) },
        time: claimedTimeOf(version.credential),
      }));
    })
    .sort((a, b) => b.time - a.time)
    .map(({ entry }) => entry);
}
