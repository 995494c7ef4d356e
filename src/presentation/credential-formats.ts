// OpenID4VP 1.0, appendix B: the formats that the wallet presents, and what a verifier says of each.
import * as v from 'valibot';
import type { HolderAlgorithm } from '../credential/keys/holder-key.ts';
import { type Accepted, acceptsAnyOf } from './accepted.ts';

/** `vc+sd-jwt` is the former name of `dc+sd-jwt`, and also names a W3C credential in an SD-JWT. */
export const CREDENTIAL_FORMATS = ['ldp_vc', 'jwt_vc_json', 'dc+sd-jwt', 'vc+sd-jwt'] as const;

export type CredentialFormat = (typeof CREDENTIAL_FORMATS)[number];

/** For each kind of holder key: its Data Integrity suite, and the names that JOSE has for it. */
export const HOLDER_PROOFS = {
  EdDSA: { cryptosuite: 'eddsa-jcs-2022', names: ['EdDSA', 'Ed25519'] },
  ES256: { cryptosuite: 'ecdsa-jcs-2019', names: ['ES256'] },
} satisfies Record<HolderAlgorithm, unknown>;

const ALGORITHMS = Object.keys(HOLDER_PROOFS) as HolderAlgorithm[];
const Names = v.optional(v.pipe(v.array(v.string()), v.nonEmpty()));
const SdJwt = v.optional(v.object({ 'sd-jwt_alg_values': Names, 'kb-jwt_alg_values': Names }));

/** `vp_formats_supported`. A verifier that does not say is taken to support what it asks for. */
export const FormatsSupported = v.optional(
  v.object({
    ldp_vc: v.optional(v.object({ proof_type_values: Names, cryptosuite_values: Names })),
    jwt_vc_json: v.optional(v.object({ alg_values: Names })),
    'dc+sd-jwt': SdJwt,
    'vc+sd-jwt': SdJwt,
  }),
  Object.fromEntries(CREDENTIAL_FORMATS.map((format) => [format, {}])),
);

export type FormatsSupported = v.InferOutput<typeof FormatsSupported>;

/** What a verifier can check of one format: the issuer's proof, and the holder's. */
export interface Support {
  accepted: Accepted;
  holderAlgorithms: HolderAlgorithm[];
}

export function isCredentialFormat(name: string): name is CredentialFormat {
  return CREDENTIAL_FORMATS.some((format) => format === name);
}

export function isSdJwt(format: CredentialFormat | undefined): boolean {
  return format === 'dc+sd-jwt' || format === 'vc+sd-jwt';
}

/** Nothing if the verifier does not support the format at all. */
export function supportFor(format: CredentialFormat, all: FormatsSupported): Support | undefined {
  if (format === 'ldp_vc') return all.ldp_vc && dataIntegritySupport(all.ldp_vc);
  if (format === 'jwt_vc_json') {
    const algorithms = all.jwt_vc_json?.alg_values;
    return all.jwt_vc_json && joseSupport(['application/vc+jwt'], algorithms, algorithms);
  }
  const stated = all[format] ?? all['dc+sd-jwt'] ?? all['vc+sd-jwt'];
  const envelopes = ['application/dc+sd-jwt', 'application/vc+sd-jwt'];
  return stated && joseSupport(envelopes, stated['sd-jwt_alg_values'], stated['kb-jwt_alg_values']);
}

function dataIntegritySupport(stated: NonNullable<FormatsSupported['ldp_vc']>): Support {
  const { proof_type_values: proofTypes, cryptosuite_values: suites } = stated;
  // A listed type that has no cryptosuites needs no entry among them.
  const accepted = { proofTypes, cryptosuites: suites?.concat(proofTypes ?? []), envelopes: [] };
  const holderAlgorithms = ALGORITHMS.filter((algorithm) => {
    const { cryptosuite } = HOLDER_PROOFS[algorithm];
    return acceptsAnyOf([{ type: 'DataIntegrityProof', cryptosuite }], accepted);
  });
  return { accepted, holderAlgorithms };
}

function joseSupport(envelopes: string[], issuers?: string[], holders?: string[]): Support {
  const isAmong = (names: string[], algorithm: HolderAlgorithm): boolean =>
    HOLDER_PROOFS[algorithm].names.some((name) => names.includes(name));
  const algorithms =
    issuers && isAmong(issuers, 'EdDSA') ? [...issuers, ...HOLDER_PROOFS.EdDSA.names] : issuers;
  return {
    accepted: { proofTypes: [], envelopes, algorithms },
    holderAlgorithms: ALGORITHMS.filter((algorithm) => !holders || isAmong(holders, algorithm)),
  };
}
