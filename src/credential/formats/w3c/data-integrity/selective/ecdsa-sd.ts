// The issuer signs the mandatory statements and a key made for this credential, which signs each
// of the others: https://www.w3.org/TR/vc-di-ecdsa/#ecdsa-sd-2023-functions
import { base58btc } from 'multiformats/bases/base58';
import * as v from 'valibot';
import { type Bytes, concatBytes, fromBase64, toBase64Url } from '../../../../../base/bytes.ts';
import { keyFromMultikey, verifySignature } from '../../../../keys/public-key.ts';
import { bytes, index, indexes } from './proof-value.ts';
import type { Holds, Scheme } from './scheme.ts';

const signature = bytes(64);
const multikey = bytes(35);
const BASE = v.strictTuple([signature, multikey, bytes(), v.array(signature), v.array(v.string())]);
const DERIVED = v.strictTuple([
  signature,
  multikey,
  v.array(signature),
  v.map(index, bytes(32)),
  indexes,
]);
const WITH_P384 = v.tuple([bytes(96)]);

const labelOf = (digest: Uint8Array): string => `u${toBase64Url(digest)}`;

export const ecdsaSd: Scheme = {
  header: 0x00,
  hasFixedSignature: true,
  unsupportedFeature: (_, items) => (v.is(WITH_P384, items) ? 'with P-384' : undefined),

  readBase(items) {
    if (!v.is(BASE, items)) return undefined;
    const [baseSignature, publicKey, hmacKey, signatures, mandatoryPointers] = items;
    return {
      hmacKey,
      mandatoryPointers,
      labelsFor: (digests) => digests.map(labelOf),
      holds: holdsWith(baseSignature, publicKey, signatures),
      derive: (_, { labels, mandatoryIndexes, selectiveIndexes }) => [
        baseSignature,
        publicKey,
        selectiveIndexes.map((at) => signatures[at]),
        new Map([...labels].map(([number, label]) => [number, fromBase64(label.slice(1))])),
        mandatoryIndexes,
      ],
    };
  },

  readDerived(items) {
    if (!v.is(DERIVED, items)) return undefined;
    const [baseSignature, publicKey, signatures, digests, mandatoryIndexes] = items;
    return {
      labels: new Map([...digests].map(([number, digest]) => [number, labelOf(digest)])),
      mandatoryIndexes,
      holds: holdsWith(baseSignature, publicKey, signatures),
    };
  },
};

function holdsWith(baseSignature: Bytes, publicKey: Bytes, signatures: Bytes[]): Holds {
  let statementsHold: Promise<boolean[]> | undefined;
  return async (key, { proofHash, mandatoryHash, optional }) => {
    const ownKey = keyFromMultikey(base58btc.encode(publicKey));
    if (key.type !== 'P-256' || ownKey?.type !== 'P-256') return false;
    if (signatures.length !== optional.length) return false;
    const signed = concatBytes(proofHash, publicKey, mandatoryHash);
    const baseHolds = verifySignature(key, signed, baseSignature);
    // Once, however many of the issuer's keys are tried.
    statementsHold ??= Promise.all(
      optional.map((statement, at) => verifySignature(ownKey, statement, signatures[at] as Bytes)),
    );
    return (await baseHolds) && (await statementsHold).every(Boolean);
  };
}
