import { asArray, isMap } from '../../../../base/json.ts';
import { type Period, periodOf } from '../../../dates.ts';
import type { Answer } from '../../../examination.ts';
import { decodeBase64Text, decodeJsonObject } from '../../../input/decode.ts';
import { Malformed, quote } from '../../../malformed.ts';
import { askForConsent } from '../../../online/answers.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Warning } from '../../../verdict.ts';
import { idOf, typesOf } from '../model/model.ts';
import { checkSecured } from '../securing/secured.ts';
import { isSet, unusable } from './bitstring.ts';

/** The type of the list's subject for each type of entry. The list's own adds `Credential`. */
export const LIST_TYPES = new Map([
  ['BitstringStatusListEntry', 'BitstringStatusList'],
  ['StatusList2021Entry', 'StatusList2021'],
]);

export interface Entry {
  url: string;
  listType: string;
  purpose: 'revocation' | 'suspension';
  index: number;
  size: number;
}

export interface Reading {
  set: boolean;
  /** Absent for a status whose meaning is its issuer's own. */
  purpose: Entry['purpose'] | undefined;
  answer: Answer;
  /** When the list says that it holds. */
  period: Period;
  warnings: Warning[];
}

/** A list that a credential names, of whichever kind. */
export interface StatusSource {
  url: string;
  accept?: string;
  /** Verifies all of the list but its dates, and reads the credential's entry. Throws `CheckFailure`. */
  read: (answer: Answer) => Promise<Reading>;
}

/** Verifies all of a list but its dates, and reads one entry of it. */
export async function readStatusList(
  answer: Answer,
  { url, listType, purpose, index, size }: Entry,
  issuer: string | undefined,
  environment: Environment,
): Promise<Reading> {
  const input = decodeJsonObject(answer.body) ?? decodeBase64Text(answer.body) ?? '';
  const list = await checkSecured(input, environment).catch((error: unknown) => {
    throw error instanceof Malformed
      ? unusable('What the list’s address holds is not a credential.')
      : error;
  });

  const [problem] = list.problems;
  if (list.withheld && problem?.reason === 'issuer-unconfirmed') {
    throw unusable(askForConsent('A key of its status list', list.withheld));
  }
  if (problem || !list.signed) throw unusable(`The list does not verify (${problem?.reason}).`);

  const { document, options } = list.signed;
  const period = periodOf(document, options);
  const [subject, ...otherSubjects] = asArray(document.credentialSubject);
  const isList =
    typesOf(document).includes(`${listType}Credential`) && typesOf(subject).includes(listType);
  if (!isList || !isMap(subject) || otherSubjects.length > 0) {
    throw unusable(`The list is not a ${listType}Credential.`);
  }
  if (!asArray(subject.statusPurpose).includes(purpose)) {
    throw unusable(`The list is not one of ${purpose}s.`);
  }

  const warnings: Warning[] = [];
  const signer = idOf(document.issuer);
  if (signer !== issuer) {
    if (!url.startsWith('https:'))
      throw unusable('The list is another issuer’s, and did not come by https.');
    const message = `Its status list is signed by ${quote(signer)}, not by its issuer.`;
    warnings.push({ code: 'status-list-issuer', message });
  }
  warnings.push(...outdatedWarnings(period, environment.now));
  return { set: await isSet(subject.encodedList, index, size), purpose, answer, period, warnings };
}

export function outdatedWarnings({ validUntil }: Period, now: Date): Warning[] {
  if (!validUntil || now <= new Date(validUntil)) return [];
  const message = `The last status list ran out on ${validUntil}; check it online again.`;
  return [{ code: 'status-list-outdated', message }];
}
