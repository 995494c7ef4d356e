import { randomBytes } from '../../../base/bytes.ts';
import { isMap } from '../../../base/json.ts';
import type { Value } from '../../verdict.ts';

/*
 * An attestation's id is a hash of its plaintext, so a sealed name or date falls to a dictionary.
 * The format has no place for a salt but the value itself.
 */

const SALT_BYTES = 16;

type Salted = { salt: Uint8Array; salted_value: Value };

export function withSalt(value: Value): Salted {
  return { salt: randomBytes(SALT_BYTES), salted_value: value };
}

/** Ask only of a value that was signed as encrypted. Any other is shown as it stands. */
export function isSalted(value: Value): value is Salted {
  return (
    isMap(value) &&
    Object.keys(value).sort().join() === 'salt,salted_value' &&
    value.salt instanceof Uint8Array &&
    value.salt.length === SALT_BYTES
  );
}
