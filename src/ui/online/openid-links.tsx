import type { JSX } from 'preact';
import { type FoundOpenIdLink, openIdDestination } from '../../capture/openid-links.ts';
import { t } from '../../i18n/text.ts';
import type { Destination } from '../../messaging/destination.ts';
import { Icon } from '../controls/icon.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';

const FIRST_SHOWN = 3;
const KINDS = {
  offer: { icon: 'download', title: 'openIdOffer', open: 'openIdSeeOffer' },
  request: { icon: 'share', title: 'openIdRequest', open: 'openIdSeeRequest' },
} as const;

/** Offers and requests, by the host that each names. A link may hold a secret, so none is drawn. */
export function OpenIdLinks(props: {
  links: FoundOpenIdLink[];
  go: (destination: Destination) => unknown;
}): JSX.Element | null {
  const [shown, more] = useShowMore(props.links, FIRST_SHOWN);
  if (shown.length === 0) return null;
  return (
    <>
      <ul class="list card" aria-label={t('openIdList')}>
        {shown.map((found) => {
          const { icon, title, open } = KINDS[found.kind];
          const host = found.host ?? t('openIdNoHost');
          return (
            <li key={found.link} class="row">
              <Icon name={icon} />
              <div class="grow">
                <p>{t(title)}</p>
                <p class="muted small">
                  <Untrusted text={host} />
                </p>
              </div>
              <button
                type="button"
                class="small"
                aria-label={`${t(open)}: ${host}`}
                onClick={() => props.go(openIdDestination(found))}
              >
                {t(open)}
              </button>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}
