import type { VerifyOptions } from '../credential/examination.ts';

export interface Expectations extends VerifyOptions {
  /** The challenge that your server issued, and has just redeemed. */
  challenge: string;
  /** Your site's origin, from your own configuration. For OpenID4VP, `origin:` comes before it. */
  domain: string;
  /** There must be a credential, and each must be about one of these CIDs. */
  cids?: string[];
  /** Anyone can make a key and sign, so without this list a claim may be anyone's. */
  acceptedIssuers?: string[];
  /** There must be a credential, and each must have one of these W3C types or `vct` values. */
  types?: string[];
  /** There must be a claim for each of these attributes. */
  attributes?: string[];
  /** There must be a credential, and each must have the presenting key as a subject, or a key binding. */
  requireHolderBinding?: boolean;
  /** Each derived `ecdsa-sd-2023` or `bbs-2023` credential must show an end date and a status entry. */
  requireValidityShown?: boolean;
}

/** A mistake here would let an answer through unchecked, so it is a `TypeError`. */
export function checkExpectations(expectations: Expectations): void {
  if (typeof expectations !== 'object' || expectations === null)
    throw new TypeError('The options must be an object with "challenge" and "domain".');
  for (const name of ['cids', 'acceptedIssuers', 'types', 'attributes'] as const) {
    const list: unknown = expectations[name] ?? [];
    if (!Array.isArray(list) || !list.every((item) => typeof item === 'string'))
      throw new TypeError(`The option "${name}" must be an array of strings.`);
  }
  for (const name of ['requireHolderBinding', 'requireValidityShown'] as const) {
    if (typeof (expectations[name] ?? false) !== 'boolean')
      throw new TypeError(`The option "${name}" must be true or false.`);
  }
}
