import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import { idOf, typesOf } from '../credential/presentation-proof.ts';

// An RDF proof signs a graph, in which a credential has lost the contexts and the JSON that its own
// proof needs. So credentials are read as they are written, and then found again in the graph:
// whoever relays a presentation can write other ones under a name that a context leaves unsigned.

const CREDENTIAL_TYPES = ['VerifiableCredential', 'EnvelopedVerifiableCredential'];

export interface Coverage {
  /** The credentials that the holder signed, as they are written. */
  credentials: Json[];
  /** The presentation lists all of those that were signed, and no other. */
  isWhole: boolean;
}

/** Compares a presentation's credentials with those of the document that its proof covers. */
export function coverageOf(written: JsonObject, signed: JsonObject): Coverage {
  const listed = asArray(written.verifiableCredential);
  // A proof over the JSON itself hands back what it was given.
  if (signed.verifiableCredential === written.verifiableCredential)
    return { credentials: listed, isWhole: true };

  const inGraph = asArray(signed.verifiableCredential).flat().filter(isCredential);
  const covered = new Set(inGraph.map(fingerprintOf));
  const credentials = listed.filter(isCredential).filter((one) => covered.has(fingerprintOf(one)));
  const found = new Set(credentials.map(fingerprintOf));
  return {
    credentials,
    isWhole: credentials.length === listed.length && found.size === covered.size,
  };
}

function isCredential(item: Json): item is JsonObject {
  return isMap(item) && typesOf(item).some((type) => CREDENTIAL_TYPES.includes(type));
}

/**
 * What fixes the content of a credential that verifies: its issuer and signatures, or the id of an
 * envelope or an attestation, which is that content or its hash.
 */
function fingerprintOf(credential: JsonObject): string {
  const signatures = membersOf(credential, /(^|[#:])proof$/)
    .flatMap((proof) => membersOf(proof, /(^|[#:])(proofValue|jws)$/))
    .map((value) => JSON.stringify(isMap(value) ? value['@value'] : value));
  return JSON.stringify([idOf(credential), idOf(credential.issuer), signatures.sort()]);
}

/** A member that was written from the graph may have its whole IRI for a name. */
function membersOf(node: Json, name: RegExp): Json[] {
  if (!isMap(node)) return [];
  return Object.entries(node).flatMap(([key, value]) => (name.test(key) ? asArray(value) : []));
}
