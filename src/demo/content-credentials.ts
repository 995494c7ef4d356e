import { WasmBuilder } from '@contentauth/c2pa-wasm';
import { encode } from '@ipld/dag-cbor';
import { type Bytes, joinBytes } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { startSdk } from '../credential/formats/c2pa/sdk/read.ts';

/** Room for a short chain of certificates, and for padding of over 255 bytes. */
const SIGNATURE_BYTES = 4096;
/** A CBOR map of two: the algorithm (1) is ES256 (-7), and the chain (33) follows. */
const PROTECTED_START = Uint8Array.of(0xa2, 0x01, 0x26, 0x18, 0x21);
const COSE_SIGN1_TAG = Uint8Array.of(0xd2);

export interface SampleSigner {
  /** ECDSA on the curve P-256 with SHA-256, giving r and s side by side. */
  sign: (message: Uint8Array) => Uint8Array | Promise<Uint8Array>;
  /** As DER, the signer's own first, without the root. */
  chain: Uint8Array[];
}

export interface Media {
  type: string;
  bytes: Uint8Array;
}

export interface Sample extends Media {
  /** The SDK's manifest definition: `title`, `assertions` and so on. */
  manifest: JsonObject;
  thumbnail?: Media;
  ingredients?: (Media & { title: string; relationship: string })[];
  /** Leaves the store out of the file. */
  isSidecar?: boolean;
  /** Where the file says that its store is. */
  remoteUrl?: string;
}

/** The SDK slices a `Blob` and reads it with `FileReaderSync`, which Node.js and pages lack. */
function asBlob(bytes: Uint8Array): Blob {
  const slice = (start: number, end: number): Blob => asBlob(bytes.subarray(start, end));
  return { bytes, size: bytes.length, slice } as unknown as Blob;
}

class FileReaderSync {
  readAsArrayBuffer = ({ bytes }: { bytes: Uint8Array }): ArrayBuffer =>
    new Uint8Array(bytes).buffer;
}

/** COSE_Sign1 (RFC 9052) over a detached claim, padded to the room that was reserved. */
async function signClaim(claim: Uint8Array, { sign, chain }: SampleSigner): Promise<Bytes> {
  const header = joinBytes([PROTECTED_START, encode(chain.length === 1 ? chain[0] : chain)]);
  const signed = encode(['Signature1', header, new Uint8Array(), claim]);
  const signature = await sign(signed);
  const padded = (length: number): Bytes =>
    joinBytes([COSE_SIGN1_TAG, encode([header, { pad: new Uint8Array(length) }, null, signature])]);
  return padded(256 + SIGNATURE_BYTES - padded(256).length);
}

/** Gives a sample file Content Credentials, with no timestamp. It is no tool for real signing. */
export async function signSample(
  sample: Sample,
  signer: SampleSigner,
): Promise<{ file: Bytes; store: Bytes }> {
  await startSdk();
  Object.assign(globalThis, { FileReaderSync });
  const settings = JSON.stringify({
    verify: { verify_after_sign: false, remote_manifest_fetch: false },
    core: { allowed_network_hosts: [] },
  });
  const builder = WasmBuilder.fromJson(JSON.stringify(sample.manifest), settings);
  try {
    const { thumbnail, ingredients = [], isSidecar = false, remoteUrl } = sample;
    if (thumbnail) builder.setThumbnailFromBlob(thumbnail.type, asBlob(thumbnail.bytes));
    for (const { type, bytes, ...about } of ingredients)
      await builder.addIngredientFromBlob(JSON.stringify(about), type, asBlob(bytes));
    if (ingredients.some(({ relationship }) => relationship === 'parentOf'))
      builder.setIntent('edit');
    builder.setNoEmbed(isSidecar);
    if (remoteUrl) builder.setRemoteUrl(remoteUrl);
    const definition = {
      alg: 'es256',
      reserveSize: SIGNATURE_BYTES,
      sign: (claim: Uint8Array) => signClaim(claim, signer),
    };
    const { asset, manifest } = (await builder.signAndGetManifestBytes(
      definition,
      [],
      sample.type,
      asBlob(sample.bytes),
    )) as Record<'asset' | 'manifest', ArrayLike<number>>;
    return { file: Uint8Array.from(asset), store: Uint8Array.from(manifest) };
  } finally {
    builder.free();
  }
}
