import { CodedError } from '../../../base/errors.ts';
import { isMap, type Json } from '../../../base/json.ts';
import type { ClaimPath, Disclosable, PlacedClaim } from '../../examination.ts';
import { quote } from '../../malformed.ts';
import { type Content, contentOf } from './content.ts';
import { joinParts, readParts } from './parts.ts';
import { type Disclosure, restore, type Restored } from './restore.ts';

/** A W3C credential's claims are listed one by one, not as the member that holds them all. */
const HOLDS_CLAIMS = /^\[("credentialSubject"(,\d+)?)?\]$/;

const keyOf = (path: ClaimPath): string => JSON.stringify(path);

export function disclosableOf(
  { payload, disclosures }: Restored,
  { model, pathOf, isRequired }: Content,
): Disclosable {
  const chosen = disclosures.filter(({ path }) => !isRequired(path));
  const optionalKeys = new Set(chosen.map(({ path }) => keyOf(path)));

  function fixedPartsOf(value: Json, path: ClaimPath): PlacedClaim[] {
    return entriesOf(value)
      .map(([step, part]) => ({ path: [...path, step], value: part }))
      .filter((part) => !optionalKeys.has(keyOf(part.path)));
  }

  function withoutOptional({ path, value }: PlacedClaim): Json {
    if (typeof value !== 'object' || value === null) return value;
    const parts = fixedPartsOf(value, path);
    if (Array.isArray(value)) return parts.map(withoutOptional);
    return Object.fromEntries(
      parts.map((part) => [String(part.path.at(-1)), withoutOptional(part)]),
    );
  }

  function listed(claim: PlacedClaim): PlacedClaim[] {
    const { path, value } = claim;
    const isHolder = model === 'w3c' ? HOLDS_CLAIMS.test(keyOf(pathOf(path))) : path.length === 0;
    return isHolder && typeof value === 'object'
      ? fixedPartsOf(value, path).flatMap(listed)
      : [claim];
  }

  const shown = (claim: PlacedClaim): PlacedClaim => ({
    path: pathOf(claim.path),
    value: withoutOptional(claim),
  });
  return {
    optional: chosen.map(({ path }) => shown({ path, value: valueAt(payload, path) ?? null })),
    mandatory: listed({ path: [], value: payload }).map(shown),
    // Every copy carries the issuer's one signature.
    isLinkable: true,
  };
}

/**
 * The token with the disclosures that `reveal` names, those that hold them, and those that a
 * verifier needs. An earlier holder's key binding stays behind.
 */
export function disclose(text: string, reveal: ClaimPath[]): string {
  const parts = readParts(text);
  const { payload, disclosures } = restore(parts);
  const { document, pathOf, isRequired } = contentOf(parts.token, payload);
  const asked = new Set(reveal.map(keyOf));
  const known = new Set(disclosures.map(({ path }) => keyOf(pathOf(path))));
  const unknown = reveal.find(
    (path) => !known.has(keyOf(path)) && valueAt(document, path) === undefined,
  );
  if (unknown) {
    const message = `The credential has no claim ${quote(unknown.join('.'))}. Nothing was shared.`;
    throw new CodedError('not-presentable', message);
  }

  const leaving = new Set<Disclosure | undefined>([undefined]);
  for (const disclosure of disclosures.toReversed()) {
    if (asked.has(keyOf(pathOf(disclosure.path))) || leaving.has(disclosure))
      leaving.add(disclosure).add(disclosure.parent);
  }
  for (const disclosure of disclosures) {
    if (isRequired(disclosure.path) && leaving.has(disclosure.parent)) leaving.add(disclosure);
  }
  // In the payload's order: the order in which they came was signed by nobody, and could mark a copy.
  const texts = disclosures.filter((one) => leaving.has(one)).map((one) => one.text);
  return joinParts(parts.jws, texts);
}

function entriesOf(value: Json): [string | number, Json][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isMap(value) ? Object.entries(value) : [];
}

function valueAt(root: Json, path: ClaimPath): Json | undefined {
  return path.reduce<Json | undefined>((value, step) => {
    if (Array.isArray(value)) return typeof step === 'number' ? value[step] : undefined;
    return isMap(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  }, root);
}
