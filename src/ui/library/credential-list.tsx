import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatTime } from '../../i18n/dates.ts';
import { t } from '../../i18n/text.ts';
import { newestFirst } from '../../inspect/attributes.ts';
import { narrowestTypeOf } from '../../inspect/description.ts';
import { inLanguage } from '../../inspect/language.ts';
import type { Held } from '../../wallet/model.ts';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { labelOf } from '../evidence/claim-label.ts';
import { Mark } from '../evidence/mark.tsx';
import { SignerName } from '../evidence/signer-name.tsx';
import { typeInWords } from './file-title.ts';

const MAX_TITLE_LENGTH = 200;

interface Props {
  credentials: Held[];
  onOpen: (credential: Held) => void;
  /** Shown at the start of each row. */
  lead?: (credential: Held) => ComponentChildren;
}

export function credentialTitle({ details }: Pick<Held, 'details'>): string {
  const { name, attribute } = details;
  const type = typeInWords(narrowestTypeOf({ details }) ?? '');
  const title = inLanguage(name, navigator.languages) ?? attribute ?? type;
  if (title.length > MAX_TITLE_LENGTH) return `${title.slice(0, MAX_TITLE_LENGTH)}…`;
  return title || t('credentialUntitled');
}

/** The title, with a known attribute under its readable label. */
export function credentialLabel(credential: Pick<Held, 'details'>): string {
  const title = credentialTitle(credential);
  return title === credential.details.attribute ? labelOf(title) : title;
}

/** Credentials, the newest first. */
export function CredentialList({ credentials, onOpen, lead }: Props): JSX.Element {
  const [shown, more] = useShowMore(useMemo(() => newestFirst(credentials), [credentials]));
  return (
    <>
      <ul class="list card">
        {shown.map((credential) => (
          <li key={credential.id} class="row opens">
            {lead?.(credential)}
            <div class="file-row grow">
              <button type="button" class="opener truncate" onClick={() => onOpen(credential)}>
                <Untrusted text={credentialLabel(credential)} />
              </button>
              <Mark verdict={credential.verdict} />
              <span class="muted small">
                <SignerName verdict={credential.verdict} editable />
              </span>
              <span class="muted small truncate claimed-time" title={t('timeClaimed')}>
                <Untrusted text={formatTime(credential.details.claimedTime ?? '')} />
              </span>
            </div>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
