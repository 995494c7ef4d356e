import { asArray, isMap, type Json, type JsonObject } from '../../../base/json.ts';
import type { Ingredient } from '../../examination.ts';
import type { Value } from '../../verdict.ts';
import { flawsAmong } from './codes.ts';
import type { Manifest, ManifestIngredient, Summary } from './sdk/report.ts';

const AI_SOURCE = /(^|\/)(trainedAlgorithmicMedia|compositeWithTrainedAlgorithmicMedia)$/;

/** What a store says, from its active manifest back through the ingredients. */
export interface Content {
  attributes: Record<string, Value | undefined>;
  ingredients: Ingredient[];
}

const textIn = (value: Json | undefined): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;

/** Without the members that are undefined, which DAG-JSON cannot write. */
function defined<Members extends object>(members: Members): Members & Record<string, Value> {
  const entries = Object.entries(members).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Members & Record<string, Value>;
}

export function signerNameOf({ signature_info }: Manifest): string | undefined {
  return signature_info?.issuer ?? signature_info?.common_name;
}

function assertionsOf({ assertions = [] }: Manifest, label: string): JsonObject[] {
  return assertions.flatMap((one) =>
    one.label.startsWith(label) && isMap(one.data) ? [one.data] : [],
  );
}

const mapsIn = (value: Json | undefined): JsonObject[] =>
  asArray(value ?? []).filter((item): item is JsonObject => isMap(item));

/** A template gives its members to each action of its name (C2PA 2, "Action Templates"). */
function actionsOf(manifest: Manifest): JsonObject[] {
  return assertionsOf(manifest, 'c2pa.actions').flatMap(({ actions, templates }) =>
    mapsIn(actions).map((action) => ({
      ...mapsIn(templates).find((template) => template.action === '*'),
      ...mapsIn(templates).find((template) => template.action === action.action),
      ...action,
    })),
  );
}

function isMadeWithAi(manifest: Manifest): boolean {
  return actionsOf(manifest).some(({ digitalSourceType }) =>
    AI_SOURCE.test(textIn(digitalSourceType) ?? ''),
  );
}

function editOf({
  action,
  description,
  softwareAgent,
  when,
  digitalSourceType,
}: JsonObject): Value {
  return defined({
    action: textIn(action),
    description: textIn(description),
    software: textIn(isMap(softwareAgent) ? softwareAgent.name : softwareAgent),
    when: textIn(when),
    source_type: textIn(digitalSourceType)?.replace(/.*\//, ''),
  });
}

function softwareOf({ claim_generator_info, claim_generator }: Manifest): string | undefined {
  const names = claim_generator_info?.map(({ name, version = '' }) => `${name} ${version}`.trim());
  return names?.join(', ') || claim_generator;
}

function authorsOf(manifest: Manifest): string | undefined {
  const names = assertionsOf(manifest, 'stds.schema-org.CreativeWork').flatMap(({ author }) =>
    mapsIn(author).flatMap(({ name }) => textIn(name) ?? []),
  );
  return [...new Set(names)].join(', ') || undefined;
}

function flawsOf(summary: Summary, user: Manifest, ingredient: ManifestIngredient): string[] {
  const place = `/${user.label}/c2pa.assertions/${ingredient.label}`;
  const found = (summary.validation_results?.ingredientDeltas ?? [])
    .filter(({ ingredientAssertionURI }) => ingredientAssertionURI.endsWith(place))
    .flatMap(({ validationDeltas }) => validationDeltas.failure)
    // A hard binding is checked against the file at hand, which is not the ingredient.
    .filter(({ code }) => !/^assertion\.\w+Hash\./.test(code));
  return flawsAmong([
    ...(ingredient.validation_status ?? []),
    ...(ingredient.validation_results?.activeManifest?.failure ?? []),
    ...found,
  ]);
}

/** A manifest that no ingredient leads to is covered by no signature, so it is not read. */
export function contentOf(summary: Summary, active: Manifest): Content {
  const ingredients: Ingredient[] = [];
  // A map's iterator also visits what is added on the way. Each manifest is visited once.
  const reached = new Map<Manifest, number | undefined>([[active, undefined]]);
  for (const [user, usedIn] of reached) {
    for (const ingredient of user.ingredients ?? []) {
      const label = ingredient.active_manifest ?? '';
      const own = Object.hasOwn(summary.manifests, label) ? summary.manifests[label] : undefined;
      if (own && !reached.has(own)) reached.set(own, ingredients.length);
      ingredients.push(
        defined({
          title: ingredient.title ?? own?.title,
          mediaType: ingredient.format,
          relationship: ingredient.relationship,
          usedIn,
          statedSigner: own && signerNameOf(own),
          aiGenerated: (own && isMadeWithAi(own)) || undefined,
          thumbnail: ingredient.thumbnail?.identifier,
          flaws: flawsOf(summary, user, ingredient),
        }),
      );
    }
  }

  const edits = actionsOf(active).map(editOf);
  const direct = ingredients
    .filter(({ usedIn }) => usedIn === undefined)
    .map(({ title, mediaType, relationship }) =>
      defined({ title, media_type: mediaType, relationship }),
    );
  const attributes = {
    title: active.title,
    signed_by: signerNameOf(active),
    signed_at: active.signature_info?.time && new Date(active.signature_info.time).toJSON(),
    signed_with: softwareOf(active),
    author: authorsOf(active),
    ai_generated: [...reached.keys()].some(isMadeWithAi) || undefined,
    edits: edits.length > 0 ? edits : undefined,
    ingredients: direct.length > 0 ? direct : undefined,
  };
  return { attributes, ingredients };
}
