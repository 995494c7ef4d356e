import type { JSX } from 'preact';
import { parseCid } from '../../src/base/cid.ts';
import type { ClaimPath } from '../../src/credential/examination.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { claimLabel, labelOf } from '../../src/ui/evidence/claim-label.ts';
import { IdentifierLine } from '../../src/ui/library/file-list.tsx';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import type { Sharing } from '../../src/wallet/model.ts';
import { go } from '../router.ts';

const FIRST_FILES = 5;

type Shared = Sharing['credentials'];

interface Props {
  sharings: [string, Sharing][];
  /** The page is about one file already, so the files need no naming. */
  ofOneFile?: boolean;
}

/** The latest first. */
export function SharingList({ sharings, ofOneFile }: Props): JSX.Element {
  const [shown, more] = useShowMore(sharings.toSorted(([, a], [, b]) => b.at.localeCompare(a.at)));
  return (
    <>
      <ul class="list card" aria-label={t('sharingHistory')}>
        {shown.map(([id, { origin, at, credentials }]) => (
          <li key={id} class="stack tight">
            <div class="row wrap">
              <Icon name={origin ? 'globe' : 'download'} />
              <strong class="grow">
                <Untrusted text={origin ?? t('sharingAsFile')} />
              </strong>
              <time class="muted small" dateTime={at}>
                {formatTime(at)}
              </time>
            </div>
            {credentials.length === 0 && <p class="muted">{t('sharingPseudonymOnly')}</p>}
            {ofOneFile ? <Attributes shared={credentials} /> : <Files shared={credentials} />}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function Files({ shared }: { shared: Shared }): JSX.Element {
  const pairs = shared.flatMap((one) =>
    (one.keys[0] ? one.keys : ['']).map((key) => ({ key, one })),
  );
  const [shown, more] = useShowMore([...Map.groupBy(pairs, ({ key }) => key)], FIRST_FILES);
  const keys = shown.map(([key]) => key);
  const { data: files } = useLoad(() => ask('describeFiles', { keys }), [keys.join()]);
  return (
    <>
      {shown.map(([key, group]) => {
        const held = files?.find((file) => file.keys.includes(key));
        const name = held?.name;
        return (
          <div key={key}>
            <button
              type="button"
              class="link"
              title={key}
              onClick={() => go({ view: 'library', file: key })}
            >
              <Untrusted text={fileTitle(held ?? { isFile: parseCid(key) !== undefined })} />
            </button>
            {!name && <IdentifierLine label={key} isFile={parseCid(key) !== undefined} />}
            <Attributes shared={group.map(({ one }) => one)} isNamed={Boolean(name)} />
          </div>
        );
      })}
      {more}
    </>
  );
}

/** Under a name, a credential that is alone needs no title of its own. */
function Attributes({ shared, isNamed }: { shared: Shared; isNamed?: boolean }): JSX.Element {
  const isTitled = !isNamed || shared.length > 1;
  const whole = shared.filter(({ claims }) => !claims);
  return (
    <>
      {whole.length > 0 && <WholeCredentials shared={whole} />}
      {shared.map(
        ({ id, attribute, claims }) =>
          claims && <Claims key={id} title={isTitled ? attribute : undefined} {...claims} />,
      )}
    </>
  );
}

function Claims(props: { title?: string } & NonNullable<Shared[number]['claims']>): JSX.Element {
  const { title, chosen, mandatory } = props;
  const named = (paths: ClaimPath[]): { names: string } => ({
    names: [...new Set(paths.map(claimLabel))].join(', '),
  });
  return (
    <div>
      {title && (
        <p class="muted">
          <Untrusted text={title} />
        </p>
      )}
      <p>
        <Untrusted
          text={
            chosen.length > 0 ? t('sharingClaimsChosen', named(chosen)) : t('sharingClaimsNone')
          }
        />
      </p>
      <p class="muted small">
        <Untrusted text={t('sharingClaimsMandatory', named(mandatory))} />
      </p>
    </div>
  );
}

function WholeCredentials({ shared }: { shared: Shared }): JSX.Element {
  const labels = shared.map(({ attribute = '', opened }) =>
    opened ? t('sharingOpened', { attribute: labelOf(attribute) }) : labelOf(attribute),
  );
  const counted = Array.from(Map.groupBy(labels, String), ([label, { length }]) =>
    length > 1 ? `${label} ×${length}` : label,
  );
  return (
    <p class="muted">
      <Untrusted text={counted.join(', ')} />
    </p>
  );
}
