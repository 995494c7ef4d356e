export type HolderAlgorithm = 'EdDSA' | 'ES256';

/** A key that one credential is bound to, and with which its holder proves that it is theirs. */
export interface HolderKey {
  algorithm: HolderAlgorithm;
  publicJwk: { kty: string; crv: string; x: string; y?: string };
  /** Gives the signature as a JWS has it. */
  sign: (message: Uint8Array) => Promise<Uint8Array>;
}
