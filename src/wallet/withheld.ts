import { CodedError } from '../base/errors.ts';
import { isMap, type Json } from '../base/json.ts';
import type {
  ClaimPath,
  Disclosable,
  Examination,
  PlacedClaim,
} from '../credential/examination.ts';
import { claimsLeaving } from '../presentation/disclosure.ts';

/**
 * Throws if the derived credential says something that only a withheld claim says. The issuer
 * chooses a credential's shape, and some shapes make a proof take more along than it was asked to.
 */
export function assertWithheld(
  disclosable: Disclosable,
  reveal: ClaimPath[],
  derived: Examination,
): void {
  const statementsOf = (claims: PlacedClaim[]): string[] =>
    claims.flatMap(({ path, value }) => statementsIn(value, path));
  const secret = new Set(statementsOf(disclosable.optional));
  for (const statement of statementsOf(claimsLeaving(disclosable, reveal)))
    secret.delete(statement);
  if (!statementsIn(derived.matchable(), []).some((statement) => secret.has(statement))) return;
  throw new CodedError(
    'not-presentable',
    'This credential cannot show what you ticked without a claim that you left unticked. Nothing was shared.',
  );
}

/** Each plain value with the names above it. Positions are left out, since withholding shifts them. */
function statementsIn(value: Json, path: ClaimPath): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => statementsIn(item, path));
  if (isMap(value))
    return Object.entries(value).flatMap(([name, member]) => statementsIn(member, [...path, name]));
  return [JSON.stringify([path.filter((step) => typeof step === 'string'), value])];
}
