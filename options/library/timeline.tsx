import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { TimestampDetails } from '../../src/credential/examination.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t, type TextKey } from '../../src/i18n/text.ts';
import type { Attribute } from '../../src/inspect/attributes.ts';
import { type Entry, historyOf, type Role } from '../../src/inspect/history.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { AttributeLabel } from '../../src/ui/evidence/attribute-label.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import { LongText } from '../../src/ui/evidence/long-text.tsx';
import { ValueView } from '../../src/ui/evidence/value.tsx';
import { Attribution, whyUncounted } from '../../src/ui/library/attribute-list.tsx';
import type { Held } from '../../src/wallet/model.ts';
import { Choice } from './choice.tsx';

const ROLES: Record<Role, { tone: string; text: TextKey }> = {
  current: { tone: 'info', text: 'timelineCurrent' },
  agrees: { tone: '', text: 'timelineAgrees' },
  differs: { tone: 'caution', text: 'timelineDiffers' },
  replaced: { tone: '', text: 'timelineReplaced' },
  uncounted: { tone: '', text: 'timelineUncounted' },
};

interface Props {
  attributes: Attribute<Held>[];
  only?: string;
  onOnly: (attribute: string | undefined) => void;
  onOpen: (credential: Held) => void;
}

/** Every version of each attribute. */
export function Timeline({ attributes, only, onOnly, onOpen }: Props): JSX.Element {
  const history = useMemo(() => {
    const chosen = attributes.filter(({ name }) => name === only);
    return historyOf(chosen.length > 0 ? chosen : attributes);
  }, [attributes, only]);
  const [shown, more] = useShowMore(history);
  return (
    <>
      <div class="row wrap timeline-head">
        <p class="grow muted small">{t('timelineHint')}</p>
        <Choice
          label={t('timelineAttribute')}
          none={t('timelineAll')}
          values={attributes.map(({ name }) => name)}
          textOf={labelOf}
          chosen={only}
          onChoose={onOnly}
        />
      </div>
      <ol class="list card timeline">
        {shown.map((entry, index) => (
          <Moment key={`${entry.credential.id} ${index}`} entry={entry} onOpen={onOpen} />
        ))}
      </ol>
      {more}
    </>
  );
}

function Moment({ entry, onOpen }: Pick<Props, 'onOpen'> & { entry: Entry<Held> }): JSX.Element {
  const { credential, attribute, value, role } = entry;
  const { claimedTime, timestamp } = credential.details;
  return (
    <li>
      <div class="stack tight small">
        <p>
          <span class="muted">{t(claimedTime ? 'timelineClaimed' : 'timelineUndated')}</span>{' '}
          {claimedTime && <LongText text={formatTime(claimedTime)} />}
        </p>
        <ProvenTime timestamp={timestamp} />
      </div>
      <div class="stack tight">
        <div class="row">
          <strong>
            <AttributeLabel name={attribute} />
          </strong>
          <span class={`badge ${ROLES[role].tone}`}>{t(ROLES[role].text)}</span>
        </div>
        {value === undefined ? (
          <p class="muted">{whyUncounted(entry)}</p>
        ) : (
          <div>
            <ValueView
              value={value}
              attribute={attribute}
              exact={role === 'differs' || role === 'replaced'}
            />
          </div>
        )}
        <Attribution credential={credential} onOpen={onOpen} />
      </div>
    </li>
  );
}

function ProvenTime({ timestamp }: { timestamp?: TimestampDetails }): JSX.Element {
  if (!timestamp) return <p class="muted">{t('timelineUnproven')}</p>;
  const { state, existedBy = '', height = 0, heightFrom } = timestamp;
  if (state !== 'confirmed') return <p class="muted">{t(`timeline_${state}`)}</p>;
  return (
    <p>
      <span class="proven">
        <Icon name="clock" /> {t('timelineExistedBy', { time: formatTime(existedBy) })}
      </span>{' '}
      <span class="muted">
        <Untrusted
          text={
            heightFrom
              ? t('timelineHeight', { height: String(height), service: heightFrom })
              : t('timelineUnvouched')
          }
        />
      </span>
    </p>
  );
}
