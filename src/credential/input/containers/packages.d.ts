// Types for the parts that are used of packages that publish none.

declare module '@digitalbazaar/cborld' {
  export function decode(options: {
    cborldBytes: Uint8Array;
    documentLoader: (url: string) => { document: unknown };
    typeTableLoader: (entry: { registryEntryId: number }) => unknown;
  }): Promise<unknown>;
}
