import type { JsonObject } from '../../../../../base/json.ts';
import { periodOf } from '../../../../dates.ts';
import type { Warning } from '../../../../verdict.ts';
import { namesTokenList, statusEntriesOf } from '../../model/status-entries.ts';

/**
 * A derived proof does not tell a member that was withheld from one that was never there. The
 * proof's own `expires` settles nothing, since the credential may end sooner.
 */
export function withheldWarnings(derived: JsonObject): Warning[] {
  const hasEnd = periodOf(derived).validUntil !== undefined;
  const hasStatus = statusEntriesOf(derived).length > 0 || namesTokenList(derived.status);
  if (hasEnd && hasStatus) return [];
  const message = hasStatus
    ? 'This copy shows no end date. Its holder may have withheld one, so it may have expired.'
    : hasEnd
      ? 'This copy shows no status entry. Its holder may have withheld one, so it may have been revoked.'
      : 'This copy shows no end date and no status entry. Its holder may have withheld them, so it may have expired or been revoked.';
  return [{ code: 'validity-not-shown', message }];
}
