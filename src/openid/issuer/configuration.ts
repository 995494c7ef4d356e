// One kind of credential that an issuer lists, and how the wallet asks for it: section 12.2.4.
import * as v from 'valibot';
import type { HolderAlgorithm } from '../../credential/keys/holder-key.ts';
import type { Failure } from './errors.ts';
import { ifReadable } from './exchange.ts';

const MAX_NAME_LENGTH = 100;
const MAX_LANGUAGES = 50;

export type Binding = 'jwk' | 'did:key' | 'did:jwk';

/** The key to make, its algorithm as the issuer spells that, and how the proof names the key. */
export interface KeyProof {
  algorithm: HolderAlgorithm;
  alg: string;
  binding: Binding;
}

export interface Configuration {
  id: string;
  /** By language tag, on the issuer's word. */
  name?: Record<string, string>;
  scope?: string;
  /** Absent if the credential is bound to no key. */
  proof?: KeyProof;
  /** Why the wallet cannot ask for it. */
  obstacle?: Failure;
}

/** By format, the best first. An SD-JWT VC carries a key, and a W3C credential names a subject. */
const BINDINGS = new Map<string, Binding[]>([
  ['dc+sd-jwt', ['jwk', 'did:jwk', 'did:key']],
  ['vc+sd-jwt', ['jwk', 'did:jwk', 'did:key']],
  ['jwt_vc_json', ['did:key', 'did:jwk', 'jwk']],
  ['ldp_vc', ['did:key', 'did:jwk', 'jwk']],
]);

/** P-256 comes first, since every verifier of these formats takes it. */
const ALGORITHMS: Omit<KeyProof, 'binding'>[] = [
  { alg: 'ES256', algorithm: 'ES256' },
  { alg: 'EdDSA', algorithm: 'EdDSA' },
  { alg: 'Ed25519', algorithm: 'EdDSA' },
];

/** Logos and colours are left out: fetching one would tell its host about the user. */
export const NameSchema = ifReadable(
  v.pipe(
    v.array(v.object({ name: v.optional(v.string()), locale: v.optional(v.string(), '') })),
    v.transform((displays): Record<string, string> =>
      Object.fromEntries(
        displays
          .slice(0, MAX_LANGUAGES)
          .flatMap(({ name, locale }) => (name ? [[locale, name.slice(0, MAX_NAME_LENGTH)]] : [])),
      ),
    ),
  ),
);

const ConfigurationSchema = v.object({
  format: v.string(),
  scope: v.optional(v.string()),
  credential_metadata: ifReadable(v.object({ display: NameSchema })),
  cryptographic_binding_methods_supported: v.optional(v.array(v.string())),
  proof_types_supported: v.optional(
    v.object({
      jwt: v.optional(
        v.object({
          proof_signing_alg_values_supported: v.array(v.unknown()),
          key_attestations_required: v.optional(v.unknown()),
        }),
      ),
    }),
  ),
});

export function readConfiguration(id: string, listed: unknown): Configuration {
  if (listed === undefined) return { id, obstacle: 'unlisted-credential' };
  const { success, output } = v.safeParse(ConfigurationSchema, listed);
  if (!success) return { id, obstacle: 'bad-metadata' };
  return {
    id,
    name: output.credential_metadata?.display,
    scope: output.scope,
    ...proofFor(output),
  };
}

function proofFor({
  format,
  cryptographic_binding_methods_supported: methods = ['jwk'],
  proof_types_supported: proofTypes,
}: v.InferOutput<typeof ConfigurationSchema>): Pick<Configuration, 'proof' | 'obstacle'> {
  const bindings = BINDINGS.get(format);
  if (!bindings) return { obstacle: 'unsupported-format' };
  if (!proofTypes) return {};
  const { jwt } = proofTypes;
  if (jwt?.key_attestations_required) return { obstacle: 'needs-attestation' };
  const signing = ALGORITHMS.find(({ alg }) =>
    jwt?.proof_signing_alg_values_supported.includes(alg),
  );
  const binding = bindings.find((one) => methods.includes(one));
  return signing && binding ? { proof: { ...signing, binding } } : { obstacle: 'unsupported-key' };
}
