// Reads bytes as a curious recipient would, through every encoding that a credential uses.
import { decode } from 'cborg';

const BASE64URL_RUN = /[\w-]{12,}/g;
/** A Data Integrity `proofValue` has a multibase letter, and then three bytes before its CBOR. */
const PROOF_HEADER_BYTES = 3;

/** The document's text, and all that lies encoded in it at any depth, as Latin-1. */
export function decodedLayersOf(document) {
  const layers = [];
  function open(bytes) {
    const text = Buffer.from(bytes).toString('latin1');
    layers.push(text);
    for (const run of text.match(BASE64URL_RUN) ?? []) {
      open(Buffer.from(run, 'base64url'));
      if (run.startsWith('u')) open(Buffer.from(run.slice(1), 'base64url'));
    }
    for (const leaf of leavesOf(cborIn(bytes.subarray(PROOF_HEADER_BYTES))))
      open(Buffer.from(leaf));
  }
  open(Buffer.from(typeof document === 'string' ? document : JSON.stringify(document)));
  return layers.join('\n');
}

/** The byte strings and texts in a Data Integrity proof's CBOR. */
export function partsOfProof({ proofValue }) {
  return cborIn(Buffer.from(proofValue.slice(1), 'base64url').subarray(PROOF_HEADER_BYTES));
}

function cborIn(bytes) {
  try {
    return decode(bytes, { useMaps: true, tags: Object.assign([], { 64: (value) => value }) });
  } catch {
    return undefined;
  }
}

function leavesOf(value) {
  if (typeof value === 'string' || value instanceof Uint8Array) return [value];
  return Array.isArray(value) || value instanceof Map ? [...value].flatMap(leavesOf) : [];
}
