import type { Json, JsonObject } from '../../../../base/json.ts';

/* The parts that are used of what the SDK reports. It leaves out members that would be empty. */

export interface Code {
  code: string;
  explanation?: string;
}

export interface Codes {
  success: Code[];
  informational: Code[];
  failure: Code[];
}

export interface Resource {
  identifier: string;
}

export interface ManifestIngredient {
  label?: string;
  title?: string;
  format?: string;
  relationship?: string;
  thumbnail?: Resource;
  active_manifest?: string;
  /** What its user's software found when it took the ingredient in, in the older and newer form. */
  validation_status?: Code[];
  validation_results?: { activeManifest?: Codes };
}

export interface Manifest {
  label: string;
  title?: string;
  format?: string;
  claim_version?: number;
  claim_generator?: string;
  claim_generator_info?: { name: string; version?: string }[];
  thumbnail?: Resource;
  assertions?: { label: string; data: Json }[];
  ingredients?: ManifestIngredient[];
  /** `issuer` is the signer's own organisation, not its certificate authority. */
  signature_info?: { issuer?: string; common_name?: string; time?: string };
}

/** From `json()`. */
export interface Summary {
  active_manifest?: string;
  manifests: Record<string, Manifest>;
  validation_results?: {
    activeManifest?: Codes;
    ingredientDeltas?: { ingredientAssertionURI: string; validationDeltas: Codes }[];
  };
}

/** From `crJson()`, which alone has the hard bindings and the certificates' dates. */
export interface FullManifest {
  label: string;
  assertions: JsonObject;
  claim?: JsonObject;
  'claim.v2'?: JsonObject;
  signature?: {
    certificateInfo?: { validity?: { notBefore: string; notAfter: string } };
    timeStampInfo?: { timestamp?: string };
  };
}

export interface Report {
  summary: Summary;
  manifests: FullManifest[];
}

/** The SDK's report, or the text of its refusal. */
export type Reading = { report: Report } | { failure: string };

export function activeOf({ summary, manifests }: Report): FullManifest | undefined {
  return manifests.find(({ label }) => label === summary.active_manifest);
}
