// Arbitraries for any value of the IPLD data model.
import fc from 'fast-check';
import { fileCid } from './attest.js';

export const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string(),
  fc.constantFrom('/', '\ufeffA', 'verifiableCredential', 'attestation'),
);

export const { ipld } = fc.letrec((tie) => ({
  ipld: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(null, true, false),
    text,
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.bigInt(2n ** 53n, 2n ** 64n - 1n).chain((big) => fc.constantFrom(big, -big)),
    fc.uint8Array({ maxLength: 80, size: 'max' }),
    fc.string().map(fileCid),
    fc.array(tie('ipld'), { maxLength: 4 }),
    fc.dictionary(text, tie('ipld'), { maxKeys: 4, noNullPrototype: true }),
  ),
}));
