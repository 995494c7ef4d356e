import { toUtf8 } from '../../../../base/bytes.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { once } from '../../../../base/once.ts';
import { decodeBase64, decodeJsonObject } from '../../../input/decode.ts';
import { JWS_ALGORITHMS } from '../../../keys/jws.ts';
import { jcs } from './jcs.ts';
import { rdfc } from './rdfc.ts';
import { type ProofParts, readProofValue, type Suite, type WholeSuite } from './suite.ts';

/** https://www.w3.org/TR/vc-di-eddsa/#eddsa-jcs-2022 */
const eddsaJcs2022: WholeSuite = {
  type: 'DataIntegrityProof',
  cryptosuite: 'eddsa-jcs-2022',
  hashes: { Ed25519: 'SHA-256' },
  transform: jcs,
  readProof: readProofValue,
};

const SUITES: Suite[] = [
  eddsaJcs2022,
  /** https://www.w3.org/TR/vc-di-eddsa/#eddsa-rdfc-2022 */
  {
    type: 'DataIntegrityProof',
    cryptosuite: 'eddsa-rdfc-2022',
    hashes: { Ed25519: 'SHA-256' },
    transform: rdfc,
    readProof: readProofValue,
  },
  /** https://www.w3.org/TR/vc-di-ecdsa/#ecdsa-jcs-2019 */
  {
    type: 'DataIntegrityProof',
    cryptosuite: 'ecdsa-jcs-2019',
    hashes: { 'P-256': 'SHA-256', 'P-384': 'SHA-384' },
    transform: jcs,
    readProof: readProofValue,
  },
  /** https://www.w3.org/TR/vc-di-ecdsa/#ecdsa-rdfc-2019 */
  {
    type: 'DataIntegrityProof',
    cryptosuite: 'ecdsa-rdfc-2019',
    hashes: { 'P-256': 'SHA-256', 'P-384': 'SHA-384' },
    transform: rdfc,
    readProof: readProofValue,
  },
  /** The forerunner of eddsa-rdfc-2022, which differs from it only in name. */
  {
    type: 'Ed25519Signature2020',
    hashes: { Ed25519: 'SHA-256' },
    transform: rdfc,
    readProof: readProofValue,
  },
  /** Its signature is a detached JWS over the unencoded hashes (RFC 7797). */
  {
    type: 'Ed25519Signature2018',
    hashes: { Ed25519: 'SHA-256' },
    transform: rdfc,
    readProof: (proof) => readDetachedJws(proof, 'EdDSA'),
  },
  /** The same with any JWS algorithm: https://w3c-ccg.github.io/lds-jws2020/ */
  {
    type: 'JsonWebSignature2020',
    hashes: {
      Ed25519: 'SHA-256',
      secp256k1: 'SHA-256',
      'P-256': 'SHA-256',
      'P-384': 'SHA-256',
      'P-521': 'SHA-256',
      RSA: 'SHA-256',
    },
    transform: rdfc,
    readProof: readDetachedJws,
  },
  /** https://www.w3.org/TR/vc-di-ecdsa/#ecdsa-sd-2023 */
  {
    type: 'DataIntegrityProof',
    cryptosuite: 'ecdsa-sd-2023',
    loadScheme: once(async () => (await import('./selective/ecdsa-sd.ts')).ecdsaSd),
  },
  /** https://www.w3.org/TR/vc-di-bbs/#bbs-2023 */
  {
    type: 'DataIntegrityProof',
    cryptosuite: 'bbs-2023',
    loadScheme: once(async () => (await import('./selective/bbs.ts')).bbs),
  },
];

export function suiteOf(proof: Json): Suite | undefined {
  if (!isMap(proof)) return undefined;
  const [type, ...otherTypes] = asArray(proof.type);
  return SUITES.find(
    (suite) =>
      suite.type === type && otherTypes.length === 0 && suite.cryptosuite === proof.cryptosuite,
  );
}

/** Whether the proof is of a supported kind that signs an RDF graph. */
export function signsGraph(proof: Json): boolean {
  const suite = suiteOf(proof);
  return suite !== undefined && ('loadScheme' in suite || suite.transform === rdfc);
}

/** `only` is the algorithm of a suite that has just one. */
function readDetachedJws({ jws, ...options }: JsonObject, only?: string): ProofParts {
  const [, header, signature] =
    (typeof jws === 'string' && /^([\w-]+)\.\.([\w-]+)$/.exec(jws)) || [];
  const { alg, b64, crit } = decodeJsonObject(header) ?? {};
  const isUnencoded = b64 === false && JSON.stringify(crit) === '["b64"]';
  if (!isUnencoded || typeof alg !== 'string' || alg !== (only ?? alg)) return { options };
  const algorithm = JWS_ALGORITHMS.get(alg);
  if (!algorithm) return { options, unsupportedAlgorithm: alg };
  return {
    options,
    signature: decodeBase64(signature),
    jws: { algorithm, prefix: toUtf8(`${header}.`) },
  };
}
