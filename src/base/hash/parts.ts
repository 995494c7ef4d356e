import { type Bytes, joinBytes, lengthOf } from '../bytes.ts';

/** Fresh memory would cost as much as hashing it. A large buffer is let go once it is not in use. */
let scratch: WeakRef<Bytes> | undefined;

/** WebCrypto's hash of the parts, one after another. */
export async function hashParts(algorithm: string, parts: Uint8Array[]): Promise<Bytes> {
  const length = lengthOf(parts);
  let room = scratch?.deref();
  if (!room || room.length < length) scratch = new WeakRef((room = new Uint8Array(length)));
  const joined = joinBytes(parts, room.subarray(0, length));
  // The call takes its own copy before it returns, so the buffer is free at once.
  return new Uint8Array(await crypto.subtle.digest(algorithm, joined));
}
