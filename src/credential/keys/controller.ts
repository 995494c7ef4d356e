import { asArray, isMap, type Json, type JsonObject } from '../../base/json.ts';
import { parseDateTime } from '../dates.ts';
import type { Answer } from '../examination.ts';
import { decodeBase58, decodeJsonObject } from '../input/decode.ts';
import { addressOf, withoutFragment } from '../online/addresses.ts';
import type { Withheld } from '../online/answers.ts';
import type { Environment } from '../online/environment.ts';
import { keyFromJwk, keyFromMultikey, keyOnCurve, type PublicKey } from './public-key.ts';
import { thumbprintOf } from './thumbprint.ts';

export const MAX_DOCUMENT_BYTES = 256 * 1024;
const MAX_REMEMBERED_DIDS = 256;
const PURPOSES = ['assertionMethod', 'authentication'] as const;
/** Wherever a document can describe a method, and so mark it as revoked. */
const METHOD_MEMBERS = [
  'verificationMethod',
  ...PURPOSES,
  'capabilityInvocation',
  'capabilityDelegation',
  'keyAgreement',
  'publicKey',
];

export type Purpose = (typeof PURPOSES)[number];

export interface Method {
  id: string;
  /** Absent when the document only refers to the method, or when its kind is unsupported. */
  key?: PublicKey;
  /** The name that its JSON Web Key gives itself. */
  kid?: Json;
  /** The moment from which its controller has revoked it, or let it expire. */
  endsAt?: number;
}

/**
 * A controller document: the methods that it describes, those that it lists for each purpose, and
 * those to which it gives an end.
 */
export type Controller = Record<Purpose | 'described' | 'ending', Method[]> & { answer?: Answer };

export interface Resolution {
  /** The versions of the document that are at hand, newest first. */
  versions: Controller[];
  /** Why the newest could not be had just now. */
  failure?: string;
  /** The host that was not asked for it, for want of the user's consent. */
  withheld?: Withheld;
}

/** `isIssuers` says whether the issuer names `id`, and so whether its address may be asked. */
export async function resolveController(
  id: string,
  isIssuers: boolean,
  { answers }: Environment,
): Promise<Resolution> {
  const spelledOut = spelledOutIn(id);
  if (spelledOut) return { versions: [spelledOut] };
  const address = addressOf(id);
  if (!address) return { versions: [], failure: 'Its kind of identifier is not supported.' };

  const lookup = await answers.lookUp(address, { maxBytes: MAX_DOCUMENT_BYTES, isIssuers });
  const read = lookup.answers.map((answer) => readAnswer(answer, id));
  const versions = read.filter((version) => version !== undefined);
  if (versions[0]?.answer) answers.keep(versions[0].answer);
  const unreadable = read.length > 0 && !read[0];
  const failure = unreadable ? 'What its address holds is not its key document.' : lookup.failure;
  return { versions, failure, withheld: lookup.withheld };
}

/** The one key of a `did:key` or a `did:jwk`. */
export function keyInDid(did: string): PublicKey | undefined {
  return spelledOutIn(did)?.described[0]?.key;
}

const remembered = new Map<string, Controller>();

/** The document of a `did:key` or a `did:jwk`, which is its one key. */
function spelledOutIn(did: string): Controller | undefined {
  const known = remembered.get(did);
  if (known) return known;
  const [, kind, encoded] = /^did:(key|jwk):([\w-]{1,4096})$/.exec(did) ?? [];
  if (!encoded) return undefined;
  const jwk = kind === 'jwk' ? decodeJsonObject(encoded) : undefined;
  const key = kind === 'key' ? keyFromMultikey(encoded) : keyFromJwk(jwk);
  if (!key) return undefined;

  // The did:jwk method calls the key `#0`. Issuers also use its own `kid`, or its thumbprint.
  const names = new Set(jwk ? ['0', jwk.kid, thumbprintOf(jwk)] : [encoded]);
  const methods = [...names]
    .filter((name) => typeof name === 'string')
    .map((name) => ({ id: `${did}#${name}`, key }));
  const controller = {
    described: methods,
    ending: [],
    assertionMethod: methods,
    authentication: methods,
  };
  if (remembered.size >= MAX_REMEMBERED_DIDS) remembered.clear();
  remembered.set(did, controller);
  return controller;
}

function readAnswer(answer: Answer, id: string): Controller | undefined {
  const document = decodeJsonObject(answer.body);
  // A document speaks only for the identifier that led to it.
  if (document?.id !== id) return undefined;

  const absolute = (reference: string): string =>
    reference.startsWith('#') ? withoutFragment(id) + reference : reference;
  const embedded = (entries: Json | undefined): Method[] =>
    asArray(entries).flatMap((entry) =>
      isMap(entry) && typeof entry.id === 'string' ? [readMethod(absolute(entry.id), entry)] : [],
    );
  // A key may be published alone, at an address of its own.
  const alone = embedded(document).filter(({ key }) => key);
  const described = [
    ...alone,
    ...['verificationMethod', ...PURPOSES].flatMap((member) => embedded(document[member])),
  ];
  const byId = new Map(described.map((method) => [method.id, method]));
  const listed = (purpose: Purpose): Method[] => [
    ...embedded(document[purpose]),
    ...asArray(document[purpose])
      .filter((entry) => typeof entry === 'string')
      .map((reference) => byId.get(absolute(reference)) ?? { id: absolute(reference) }),
  ];
  return {
    answer,
    described,
    ending: [...alone, ...METHOD_MEMBERS.flatMap((member) => embedded(document[member]))].filter(
      ({ endsAt = Infinity }) => endsAt < Infinity,
    ),
    assertionMethod: listed('assertionMethod'),
    authentication: listed('authentication'),
  };
}

function readMethod(id: string, method: JsonObject): Method {
  const { type, publicKeyJwk, publicKeyMultibase, publicKeyBase58, revoked, expires } = method;
  const isBare = type === 'Ed25519VerificationKey2018' && typeof publicKeyBase58 === 'string';
  return {
    id,
    key: isBare
      ? keyOnCurve('Ed25519', decodeBase58(`z${publicKeyBase58}`))
      : (keyFromJwk(publicKeyJwk) ?? keyFromMultikey(publicKeyMultibase)),
    kid: isMap(publicKeyJwk) ? publicKeyJwk.kid : undefined,
    // An end whose date cannot be read is taken to have come.
    endsAt: Math.min(
      ...[revoked, expires].map((end) => (end ? (parseDateTime(end) ?? -Infinity) : Infinity)),
    ),
  };
}
