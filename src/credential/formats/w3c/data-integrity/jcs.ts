import { canonicalJson } from '../../../../base/canonical-json.ts';
import { asArray, type Json } from '../../../../base/json.ts';
import { CheckFailure } from '../proof/check-failure.ts';
import { hashData } from '../proof/hash.ts';
import type { Transform } from './suite.ts';

function isSame(a: Json, b: Json | undefined): boolean {
  return a === b || (b !== undefined && canonicalJson(a) === canonicalJson(b));
}

/** Signs the JSON itself, so it needs no context. */
export const jcs: Transform = (written, options, hash) => {
  // The proof repeats the contexts that were signed. Later proofs may have appended others.
  const signedContext = options['@context'];
  const signed = asArray(signedContext);
  const listed = asArray(written['@context']);
  if (!signed.every((context, index) => isSame(context, listed[index]))) {
    const message =
      'Its contexts are not those that were signed; get a fresh copy from its issuer.';
    throw new CheckFailure('bad-signature', message);
  }
  const secured = signedContext === undefined ? written : { ...written, '@context': signedContext };
  const appended = signedContext === undefined ? [] : [...listed.keys()].slice(signed.length);

  return {
    hashData: hashData(canonicalJson(options), canonicalJson(secured), hash),
    covered() {
      const { proof: _, ...document } = secured;
      const unsigned = appended.map((index) => `@context.${index}`);
      return { document, options, unsigned, warnings: [] };
    },
  };
};
