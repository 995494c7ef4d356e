import type { Securing } from '../credential/examination.ts';

/** The securing mechanisms that a site can check. A list that is absent rules nothing out. */
export interface Accepted {
  proofTypes?: string[];
  /** A proof from before cryptosuites, such as `Ed25519Signature2020`, goes by its type. */
  cryptosuites?: string[];
  envelopes?: string[];
  /** With which an envelope's token may be signed. */
  algorithms?: string[];
}

/** Whether the site can check the kind of proof with which a pseudonym signs a presentation. */
export function acceptsHolderProof(accepted: Accepted): boolean {
  return isAccepted({ type: 'DataIntegrityProof', cryptosuite: 'eddsa-jcs-2022' }, accepted);
}

export function acceptsAnyOf(mechanisms: Securing[], accepted: Accepted): boolean {
  // A credential without a proof suits only a site that names none.
  if (mechanisms.length === 0) return !accepted.proofTypes && !accepted.cryptosuites;
  return mechanisms.some((mechanism) => isAccepted(mechanism, accepted));
}

function isAccepted(
  mechanism: Securing,
  { proofTypes, cryptosuites, envelopes, algorithms }: Accepted,
): boolean {
  if ('mediaType' in mechanism) {
    const { mediaType, algorithm = '' } = mechanism;
    const isKnown = envelopes?.map(oneMediaType).includes(oneMediaType(mediaType)) ?? true;
    return isKnown && (algorithms?.includes(algorithm) ?? true);
  }
  const { type, cryptosuite = type } = mechanism;
  return (proofTypes?.includes(type) ?? true) && (cryptosuites?.includes(cryptosuite) ?? true);
}

/** VCALM's own examples ask for a JWT credential as `application/jwt`. */
function oneMediaType(mediaType: string): string {
  return mediaType.toLowerCase().replace('/vc+', '/');
}
