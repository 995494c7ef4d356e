import { t } from '../../i18n/text.ts';
import type { Choice } from '../../wallet/present.ts';

/** How much is about to leave, for the line beside the button. */
export function leavingText(choices: Choice[]): string {
  if (choices.length === 0) return t('consentNoneChosen');
  const credentials = t('consentLeaving', { count: choices.length });
  if (choices.every(({ reveal }) => !reveal)) return credentials;
  const count = choices.flatMap(({ reveal = [] }) => reveal).length;
  return t('consentLeavingClaims', { credentials, count });
}
