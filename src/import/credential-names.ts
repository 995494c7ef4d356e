import { hasExtension } from '../credential/formats/index.ts';

const CREDENTIAL_NAME = /\.(?:json|jsonl|jsonld|ndjson|jwt|jws|sd-jwt|cbor|cborld|cose)$/i;

export function isNamedAsCredentials(name: string): boolean {
  return CREDENTIAL_NAME.test(name) || hasExtension(name, ({ ownExtensions }) => ownExtensions);
}
