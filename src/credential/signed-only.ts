import { toUtf8 } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { examine } from './examine.ts';
import { cannotDerive } from './formats/cannot-derive.ts';
import type { Check, Checked, PresentOptions } from './formats/format.ts';
import { formatOf } from './formats/index.ts';
import { isAcceptable } from './verdict.ts';

/**
 * The credential without what a relay could have added, as far as it verifies without. Such an
 * addition would be passed on in the holder's name, and could tell who was given this copy. An
 * invalid credential is left as it is, since what is wrong with it is the evidence. An original
 * is never given back: if no copy can be derived from it, `not-presentable` is thrown.
 */
export async function signedOnly(
  credential: JsonObject,
  options: PresentOptions,
): Promise<Checked> {
  const check: Check = async (form) => ({
    credential: form,
    examination: await examine(toUtf8(JSON.stringify(form)), options),
  });
  const given = await check(credential);
  const { verdict, details, disclosable } = given.examination;
  if (details.isSelective && !(disclosable && isAcceptable(verdict)))
    throw cannotDerive(verdict.message);
  if (!isAcceptable(verdict)) return given;
  return formatOf(verdict)?.present?.(given, check, options) ?? given;
}
