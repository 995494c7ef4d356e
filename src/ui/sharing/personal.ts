// Finds places and people's names by the labels that they stand under. Free text is not read.
import { isMap } from '../../base/json.ts';
import type { Claim, Value } from '../../credential/verdict.ts';

export type Personal = 'place' | 'person';
export type Labelled = Pick<Claim, 'attribute' | 'value'>;

/** Each is matched against a label in lower case, with a space between its words. */
const LABELS: Record<Personal, RegExp> = {
  place:
    /\b(locations?|(birth)?places?|gps|geo(location|json|metry|hash)?|lat(itude)?|lon(gitude)?|lng|coordinates|(?<!(ip|mac|web|wallet|contract|mail) )address(es)?|street|city|town|village|country|post(al)? ?code|proofmode)\b/,
  person:
    /\b(authors?|creators?|photographers?|witness(es)?|reporters?|journalists?|byline|artist|owner|contact|persons?|people|interviewee|sources?(?! (url|file|type))|e ?mail|(tele)?phone|(user|sur|nick) ?name|(given|family|first|middle|last|full|holder) name|(captured|created|taken|uploaded|produced) by)\b/,
};

/** The claims, or the parts of them, that are of this kind. */
export function personalIn(claims: Labelled[], kind: Personal, isAboutFile: boolean): Value[] {
  function within(label: string, value: Value): Value[] {
    if (LABELS[kind].test(wordsOf(label))) return [value];
    if (Array.isArray(value)) return value.flatMap((item) => within('', item));
    return isMap(value) ? Object.entries(value).flatMap((member) => within(...member)) : [];
  }
  // What a credential calls a subject that is no file is most often a person's name.
  const isOwnName = (attribute: string): boolean =>
    kind === 'person' && !isAboutFile && attribute === 'name';
  return claims.flatMap(({ attribute, value }) =>
    isOwnName(attribute) ? [value] : within(attribute, value),
  );
}

function wordsOf(label: string): string {
  return label
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
}
