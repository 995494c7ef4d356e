import type { Quad } from 'rdf-canonize';
import { isMap, type Json, type JsonObject } from '../../../../../base/json.ts';
import type { ClaimPath, PlacedClaim } from '../../../../examination.ts';
import type { Part } from '../../json-ld/trace.ts';
import { namesTokenList } from '../../model/status-entries.ts';

/**
 * These and the status entries leave, whatever the issuer made mandatory. A copy without them would
 * be no credential, or would verify after the credential has expired or been revoked.
 */
const REQUIRED = ['issuer', 'issuanceDate', 'credentialSubject', 'validUntil', 'expirationDate'];

/** What the holder of a base proof can choose, and the quads that each choice shows. */
export class Choices {
  readonly optional: PlacedClaim[] = [];
  readonly mandatory: PlacedClaim[] = [];
  /** The node of the credential itself. */
  readonly root: string;
  /** What leaves with nothing chosen. */
  readonly #fixed = new Set<Quad>();
  /** For each optional claim, the parts that lead to it, and its own. */
  readonly #ways = new Map<string, Part[]>();

  /** `signed` are the quads that the issuer made mandatory. */
  constructor(document: JsonObject, parts: Part[], signed: Set<Quad>) {
    // Half of a status entry could not be checked.
    const top = parts.map((part) => (isStatus(part) ? { ...part, parts: undefined } : part));
    this.root = parts[0]?.quads[0].subject.value ?? '';
    this.#fix(top, signed, [...REQUIRED, ...top.filter(isStatus).map(({ name }) => name)]);
    this.#listMandatory(document, top, []);
  }

  /** Whether something that is always shown singles out the credential or a subject. */
  get showsIdentifier(): boolean {
    return this.mandatory.some(({ path }) =>
      /^(id|credentialSubject(\.\d+)?\.id|credentialStatus(\.\d+)?|status)$/.test(path.join('.')),
    );
  }

  /** A path that names no optional claim adds nothing. */
  quadsFor(reveal: ClaimPath[]): Set<Quad> {
    const parts = reveal.flatMap((path) => this.#ways.get(JSON.stringify(path)) ?? []);
    return new Set([...this.#fixed, ...parts.flatMap(ownQuads)]);
  }

  #fix(parts: Part[], signed: Set<Quad>, required: string[] = []): void {
    for (const part of parts) {
      if (!isType(part) && !required.includes(part.name) && !signed.has(part.quads[0])) continue;
      for (const quad of ownQuads(part)) this.#fixed.add(quad);
      this.#fix(part.parts ?? [], signed);
    }
  }

  #isFixed(part: Part): boolean {
    return isType(part) || ownQuads(part).every((quad) => this.#fixed.has(quad));
  }

  #listMandatory(node: JsonObject, parts: Part[], at: ClaimPath): void {
    for (const [name, value] of Object.entries(identityOf(node)))
      this.mandatory.push({ path: [...at, name], value });
    for (const part of parts.filter((one) => !isType(one))) {
      const path = pathOf(part, at);
      if (!this.#isFixed(part)) this.#listOptional(part, path, []);
      else if (part.parts) this.#listMandatory(part.value as JsonObject, part.parts, path);
      else this.mandatory.push({ path, value: part.value });
    }
  }

  #listOptional(part: Part, path: ClaimPath, before: Part[]): void {
    const way = [...before, part];
    const value = this.#ownValue(part);
    // A node that has no id and no type is only the way to its claims.
    const isOnlyWay = part.parts?.length && isMap(value) && Object.keys(value).length === 0;
    if (!isOnlyWay && !this.#isFixed(part)) {
      this.optional.push({ path, value });
      this.#ways.set(JSON.stringify(path), way);
    }
    for (const inner of part.parts ?? []) this.#listOptional(inner, pathOf(inner, path), way);
  }

  /** What is seen of a part once it is shown. A node may have mandatory claims in another place. */
  #ownValue({ value, parts }: Part): Json {
    if (!parts) return value;
    const members = new Map<string, Json>(Object.entries(identityOf(value as JsonObject)));
    for (const part of parts.filter((one) => !isType(one) && this.#isFixed(one))) {
      const [earlier, own] = [(members.get(part.name) ?? []) as Json[], this.#ownValue(part)];
      members.set(part.name, part.index === undefined ? own : [...earlier, own]);
    }
    return Object.fromEntries(members);
  }
}

function isStatus({ name, value }: Part): boolean {
  return name === 'credentialStatus' || (name === 'status' && namesTokenList(value));
}

function isType({ name }: Part): boolean {
  return name === 'type';
}

/** A node is never shown without its id and its types. */
function identityOf({ id, type }: JsonObject): JsonObject {
  return { ...(id !== undefined && { id }), ...(type !== undefined && { type }) };
}

function ownQuads({ quads, parts }: Part): Quad[] {
  return parts ? [quads[0], ...parts.filter(isType).map((type) => type.quads[0])] : quads;
}

function pathOf({ name, index }: Part, at: ClaimPath): ClaimPath {
  return index === undefined ? [...at, name] : [...at, name, index];
}
