import { getPublicKeyAsync, signAsync } from '@noble/ed25519';
import {
  type Bytes,
  fromBase64,
  fromHex,
  joinBytes,
  randomBytes,
  toBase64,
  toHex,
} from '../base/bytes.ts';
import { CodedError } from '../base/errors.ts';
import { issuerOf } from '../credential/keys/key-urn.ts';
import type { SigningKey } from '../credential/sign.ts';

/** An Ed25519 private key is this many random bytes, its seed. */
const SEED_BYTES = 32;

/*
 * RFC 8410, section 7. DER has one spelling for each value, so an Ed25519 key always starts alike.
 * Attributes or the public key may follow the seed, and add nothing to it.
 */
const ALGORITHM_AND_SEED = '300506032b657004220420';
const PKCS8_HEAD = fromHex(`302e020100${ALGORITHM_AND_SEED}`);
const PKCS8 = new RegExp(`^30(?:81)?(..)(02010[01]${ALGORITHM_AND_SEED}(.{64}).*)$`);

const OTHER_BLOCKS: [label: RegExp, advice: string][] = [
  [
    /BEGIN ENCRYPTED PRIVATE KEY/,
    'This key is encrypted. Decrypt it first, as with: openssl pkey -in KEY -out PLAIN.pem',
  ],
  [/BEGIN OPENSSH PRIVATE KEY/, 'This is an OpenSSH key. Give an Ed25519 key in PKCS #8 PEM.'],
  [/BEGIN (PUBLIC KEY|CERTIFICATE)/, 'This holds a public key, which cannot sign.'],
];

export function newSeed(): Bytes {
  return randomBytes(SEED_BYTES);
}

/** The identifier by which verdicts name this key. */
export async function issuerOfSeed(seed: Uint8Array): Promise<string> {
  return issuerOf(await getPublicKeyAsync(seed));
}

/** Signs through WebCrypto, which is many times faster, where that has Ed25519. */
export async function signingKeyOf(seed: Uint8Array): Promise<SigningKey> {
  const native = await crypto.subtle
    .importKey('pkcs8', joinBytes([PKCS8_HEAD, seed]), 'Ed25519', false, ['sign'])
    .catch(() => undefined);
  return {
    publicKey: await getPublicKeyAsync(seed),
    sign: async (message) =>
      native
        ? new Uint8Array(await crypto.subtle.sign('Ed25519', native, message as Bytes))
        : signAsync(message, seed),
  };
}

/** Unencrypted PKCS #8, as `openssl genpkey` writes it and Starling's server reads it. */
export function writePem(seed: Uint8Array): string {
  const body = toBase64(joinBytes([PKCS8_HEAD, seed]));
  return `-----BEGIN PRIVATE KEY-----\n${body}\n-----END PRIVATE KEY-----\n`;
}

/** The seed in an unencrypted PKCS #8 PEM. Throws `bad-signing-key`, and never quotes the text. */
export function readPem(text: string): Uint8Array {
  const [body, ...others] = Array.from(
    text.matchAll(/-----BEGIN PRIVATE KEY-----([^-]*)-----END PRIVATE KEY-----/g),
    (match) => match[1],
  );
  if (body === undefined) {
    const [, advice] = OTHER_BLOCKS.find(([label]) => label.test(text)) ?? [];
    throw badKey(advice ?? 'This is not a whole private key in PKCS #8 PEM.');
  }
  if (others.length > 0) throw badKey('This holds several private keys. Give one at a time.');
  const [, length = '', content = '', seed] = PKCS8.exec(hexOf(body)) ?? [];
  if (!seed || content.length !== 2 * Number.parseInt(length, 16)) {
    throw badKey('This private key is damaged, or of another kind than Ed25519.');
  }
  return fromHex(seed);
}

function hexOf(base64: string): string {
  try {
    return toHex(fromBase64(base64.replace(/\s/g, '')));
  } catch {
    return '';
  }
}

function badKey(message: string): CodedError {
  return new CodedError('bad-signing-key', message);
}
