// Token Status Lists (draft-ietf-oauth-status-list), in their JWT form.
import { isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { periodOf } from '../../../dates.ts';
import type { Answer } from '../../../examination.ts';
import { decodeBase64, decodeBase64Text } from '../../../input/decode.ts';
import { Malformed, quote } from '../../../malformed.ts';
import { withoutFragment } from '../../../online/addresses.ts';
import type { Problem } from '../../../verdict.ts';
import { datesOf, timeFaultsOf } from '../jwt/credential.ts';
import { readToken, type Token } from '../jwt/token.ts';
import { isUrl } from '../model/model.ts';
import { bytesAt, unusable } from './bitstring.ts';
import { outdatedWarnings, type Reading, type StatusSource } from './status-list.ts';

const LIST_TYPE = /^(application\/)?statuslist\+jwt$/i;
const ENTRY_SIZES: Json[] = [1, 2, 4, 8];
const VALID = 0;
const PURPOSES: Record<number, Reading['purpose']> = { 1: 'revocation', 2: 'suspension' };

/**
 * The list that a signed `status` claim names. Throws `CheckFailure` if it names none.
 * `checkSigner` gives whatever speaks against a list's being signed by the credential's issuer.
 */
export function tokenListSource(
  { status_list: reference, ...others }: JsonObject,
  checkSigner: (list: Token) => Promise<Problem[]>,
  now: Date,
): StatusSource {
  if (reference === undefined)
    throw unusable(
      `Its kind of status, ${quote(Object.keys(others).join(', '))}, is not supported.`,
    );
  const { uri, idx } = isMap(reference) ? reference : {};
  if (!isUrl(uri) || typeof idx !== 'number' || !Number.isSafeInteger(idx) || idx < 0)
    throw unusable('Its status entry does not name a list and a place in it.');
  return {
    url: withoutFragment(uri),
    accept: 'application/statuslist+jwt, */*;q=0.1',
    async read(answer) {
      const token = readList(answer);
      if (token.payload.sub !== uri) throw unusable('The list was made for another address.');
      const [problem] = await checkSigner(token);
      if (problem) throw unusable(`The list is not proven to be its issuer’s (${problem.reason}).`);
      const period = periodOf({}, datesOf(token.payload));
      const status = await statusAt(token.payload.status_list, idx);
      const warnings = outdatedWarnings(period, now);
      return { set: status !== VALID, purpose: PURPOSES[status], answer, period, warnings };
    },
  };
}

function readList({ body }: Answer): Token {
  try {
    const token = readToken(decodeBase64Text(body) ?? '');
    const { typ } = token.header;
    const [fault] = timeFaultsOf(token.payload);
    if (typeof typ === 'string' && LIST_TYPE.test(typ) && !fault) return token;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
  }
  throw unusable('What the list’s address holds is not a status list.');
}

/** The value of one entry. Entry 0 lies in the first byte's lowest bits. Throws `CheckFailure`. */
export async function statusAt(list: Json | undefined, index: number): Promise<number> {
  const { bits, lst } = isMap(list) ? list : {};
  const compressed = decodeBase64(lst);
  if (!compressed) throw unusable('The list holds no bits.');
  if (typeof bits !== 'number' || !ENTRY_SIZES.includes(bits))
    throw unusable('The list’s entries are not of 1, 2, 4 or 8 bits.');
  const [byte = 0] = await bytesAt(compressed, 'deflate', Math.floor((index * bits) / 8), 1);
  return (byte >> ((index * bits) % 8)) & (2 ** bits - 1);
}
