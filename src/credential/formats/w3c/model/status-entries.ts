import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';

/** These purposes carry news, and say nothing against the credential. */
const INFORMATIVE: Json[] = ['refresh', 'message'];

/** The status entries that can count against a credential. */
export function statusEntriesOf({ credentialStatus }: JsonObject): Json[] {
  return asArray(credentialStatus).filter(
    (entry) => !(isMap(entry) && INFORMATIVE.includes(entry.statusPurpose ?? null)),
  );
}

/** Whether a member named `status` is an entry in a Token Status List. */
export function namesTokenList(status: Json | undefined): status is JsonObject {
  return isMap(status) && 'status_list' in status;
}
