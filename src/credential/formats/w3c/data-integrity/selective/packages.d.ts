// Types for the parts that are used of a package that publishes none.

declare module '@digitalbazaar/bbs-signatures' {
  interface Common {
    ciphersuite: 'BLS12-381-SHA-256';
    publicKey: Uint8Array;
    header: Uint8Array;
  }
  interface Signed extends Common {
    signature: Uint8Array;
    messages: Uint8Array[];
  }
  interface Disclosed extends Common {
    presentationHeader: Uint8Array;
    disclosedMessageIndexes: number[];
  }

  export function verifySignature(input: Signed): Promise<boolean>;
  export function deriveProof(input: Signed & Disclosed): Promise<Uint8Array>;
  export function verifyProof(
    input: Disclosed & { proof: Uint8Array; disclosedMessages: Uint8Array[] },
  ): Promise<boolean>;
}
