import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { subjectKey } from '../../base/cid.ts';
import { isMap } from '../../base/json.ts';
import type { Value } from '../../credential/verdict.ts';
import { formatSize, isSize } from '../../i18n/sizes.ts';
import { t } from '../../i18n/text.ts';
import type { Preview } from '../../wallet/model.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { ConfidentialBadge } from './confidential-badge.tsx';
import { AttributeLabel } from './attribute-label.tsx';
import { Mark } from './mark.tsx';
import { SignerName } from './signer-name.tsx';

type Item = Pick<Preview, 'verdict' | 'details'>;

const FIRST_SHOWN = 5;
const MORE_SHOWN = 50;
const GIST_LENGTH = 200;
const GIST_MEMBERS = 10;

/** One line for each credential: what it says, who signed it, and its mark. */
export function VerdictList<T extends Item>(props: {
  items: T[];
  /** The keys of the files in question. A credential may speak of others too. */
  about: string[];
  /** Shown before an item's mark. */
  mark: (item: T) => ComponentChildren;
}): JSX.Element {
  const [shown, setShown] = useState(FIRST_SHOWN);
  return (
    <ul class="list card">
      {props.items.slice(0, shown).map((item) => {
        const { verdict, details } = item;
        const claim = verdict.claims.find(({ subject }) =>
          props.about.includes(subjectKey(subject)),
        );
        return (
          <li key={item} class="stack tight">
            <div class="row">
              <strong class="grow truncate">
                <AttributeLabel name={details.attribute ?? details.types.at(-1) ?? ''} />
              </strong>
              <ConfidentialBadge verdict={verdict} details={details} />
              {props.mark(item)}
              <Mark verdict={verdict} />
            </div>
            {claim && (
              <p class="truncate">
                <Untrusted text={gistOf(claim.value, claim.attribute)} />
              </p>
            )}
            <p class="muted small">
              <SignerName verdict={verdict} editable />
            </p>
            {verdict.reason && (
              <p class="muted small">
                <Untrusted text={verdict.message} />
              </p>
            )}
          </li>
        );
      })}
      {props.items.length > shown && (
        <li>
          <button type="button" class="link" onClick={() => setShown(shown + MORE_SHOWN)}>
            {t('showMore')}
          </button>
        </li>
      )}
    </ul>
  );
}

/** A value as one short line of text. */
export function gistOf(value: Value, attribute = ''): string {
  if (typeof value === 'number' && isSize(attribute, value)) return formatSize(value);
  return gist(value).slice(0, GIST_LENGTH);
}

function gist(value: Value): string {
  if (value instanceof Uint8Array) return formatSize(value.length);
  if (Array.isArray(value)) return value.slice(0, GIST_MEMBERS).map(gist).join(', ');
  if (!isMap(value)) return String(value);
  const members = Object.entries(value).slice(0, GIST_MEMBERS);
  return members.map(([name, member]) => `${name}: ${gist(member)}`).join(', ');
}
