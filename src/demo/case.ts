// An invented case, signed with fresh keys on every call: an archive captures a post about a fire
// and publishes a redacted copy, and a second desk agrees on the place but not on the time.
import { ed25519 } from '@noble/curves/ed25519.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { CID } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import { sha256 as sha256Multihash } from 'multiformats/hashes/sha2';
import { type Bytes, randomBytes, toHex } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { issuerOf } from '../credential/keys/key-urn.ts';
import {
  signAttestation,
  type SignedAttestation,
  type SigningKey,
} from '../credential/formats/authattr/sign.ts';
import { KEY_BYTES } from '../credential/secretbox.ts';
import type { Value } from '../credential/verdict.ts';
import { archivePage } from './wacz.ts';

const TITLE = 'Fire at the Pier 4 warehouse';
const POST_URL = 'https://forum.example/harbour/4127';
const CAPTURED = '2025-03-14T06:52:10.000Z';
const PLACE = { name: 'Pier 4, North Harbour', latitude: 54.3311, longitude: 10.1482 };

export interface NamedBytes {
  name: string;
  bytes: Bytes;
}

export type CaseFile = NamedBytes & { cid: CID };
export type CaseSigner = SigningKey & { name: string; issuer: string };

export interface CaseAttestation extends SignedAttestation {
  signer: CaseSigner;
  file: CaseFile;
  attribute: string;
  value: Value;
}

export interface Case {
  signers: Record<'archive' | 'reviewer', CaseSigner>;
  files: Record<'capture' | 'redacted', CaseFile>;
  attestations: CaseAttestation[];
  /** The sealed one among them. */
  witness: CaseAttestation & { keyFile: NamedBytes };
  /** A credential whose value was changed after signing. */
  tampered: JsonObject;
  /** The attestations' credentials, then the tampered one. */
  credentials: JsonObject[];
}

/** Runs in Node.js and in a page. The private keys live no longer than the result. */
export async function makeCase(): Promise<Case> {
  const archive = throwawaySigner('Example Archive Desk');
  const reviewer = throwawaySigner('Example Verification Lab');
  const capture = await capturedPost('pier-4-fire.wacz', 'night_shift_17');
  const redacted = await capturedPost('pier-4-fire-redacted.wacz', '[removed]');
  const keyFile = { name: `${String(capture.cid)}_witness.key`, bytes: randomBytes(KEY_BYTES) };

  const captured = attester(archive, capture, '2025-03-14T07:02:00Z');
  const description = await captured.one(
    'description',
    'A forum post about a fire in the harbour.',
  );
  const interviewed = attester(archive, capture, '2025-03-14T09:15:00Z');
  const witness = { ...(await interviewed.one('witness', 'W. Example', keyFile.bytes)), keyFile };

  const attestations = [
    await captured.one('name', TITLE),
    description,
    ...(await captured.all({
      original_url: POST_URL,
      time_created: CAPTURED,
      location: PLACE,
      time_of_event: '2025-03-14T04:10:00.000Z',
      ...factsOf(capture),
    })),
    witness,
    ...(await attester(archive, capture, '2025-03-15T10:30:00Z').all({
      description: 'A worker’s post about the fire. It says that the gate was locked.',
      children: { redacted: [redacted.cid] },
    })),
    ...(await attester(archive, redacted, '2025-03-15T10:30:00Z').all({
      ...factsOf(redacted),
      name: `${TITLE} (redacted)`,
      description: 'The copy for publication, with the author’s handle removed.',
      parents: { redacted: [capture.cid] },
    })),
    ...(await attester(reviewer, capture, '2025-03-18T14:45:00Z').all({
      location: PLACE,
      time_of_event: '2025-03-14T05:35:00.000Z',
      review: 'The place matches. The port’s shift roster puts the fire over an hour later.',
    })),
  ];

  const tampered = {
    ...description.credential,
    credentialSubject: {
      ...(description.credential.credentialSubject as JsonObject),
      value: 'A forum post about a fire drill in the harbour.',
    },
  };
  return {
    signers: { archive, reviewer },
    files: { capture, redacted },
    attestations,
    witness,
    tampered,
    credentials: [...attestations.map(({ credential }) => credential), tampered],
  };
}

function throwawaySigner(name: string): CaseSigner {
  const { secretKey, publicKey } = ed25519.keygen();
  const sign = (message: Uint8Array): Uint8Array => ed25519.sign(message, secretKey);
  return { name, issuer: issuerOf(publicKey), publicKey, sign };
}

/** Signs what one signer says of one file at one time. */
function attester(signer: CaseSigner, file: CaseFile, time: string) {
  async function one(attribute: string, value: Value, sealWith?: Bytes): Promise<CaseAttestation> {
    const statement = { subject: file.cid, attribute, value, time: new Date(time), sealWith };
    return { ...(await signAttestation(statement, signer)), signer, file, attribute, value };
  }
  const all = (values: Record<string, Value>): Promise<CaseAttestation[]> =>
    Promise.all(Object.entries(values).map(([attribute, value]) => one(attribute, value)));
  return { one, all };
}

async function capturedPost(name: string, author: string): Promise<CaseFile> {
  const html = `<!doctype html><title>${TITLE}</title><h1>${TITLE}</h1><p>Posted by ${author}</p>
    <p>Smoke from the east door when my shift ended. The gate was locked and no alarm rang.</p>`;
  const bytes = await archivePage({ url: POST_URL, title: TITLE, html, time: CAPTURED });
  return { name, bytes, cid: CID.createV1(raw.code, await sha256Multihash.digest(bytes)) };
}

function factsOf({ name, bytes }: CaseFile): Record<string, Value> {
  return {
    file_name: name,
    media_type: 'application/wacz',
    file_size: bytes.length,
    sha256: toHex(sha256(bytes)),
  };
}
