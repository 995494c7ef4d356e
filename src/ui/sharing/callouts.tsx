import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseCid } from '../../base/cid.ts';
import { isMap } from '../../base/json.ts';
import type { Value } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { claimsLeaving } from '../../presentation/disclosure.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { gistOf } from '../evidence/verdict-list.tsx';
import { credentialLabel } from '../library/credential-list.tsx';
import type { Offered } from './offered-files.ts';
import { type Labelled, type Personal, personalIn } from './personal.ts';
import type { Choices } from './use-choices.ts';

const NAMED = 3;
const NAME_LENGTH = 40;

/** What a callout says of a credential, or of these claims of it. Nothing if it does not apply. */
type Finder = (offered: Offered, claims?: Labelled[]) => string[];

const personal =
  (kind: Personal): Finder =>
  ({ candidate: { verdict, details, file } }, claims = verdict.claims) =>
    details.encryption === 'sealed'
      ? []
      : personalIn(claims, kind, parseCid(file.key) !== undefined).map(nameOf);

const labelled =
  (applies: (candidate: Candidate, offered: Offered) => unknown): Finder =>
  (offered) =>
    applies(offered.candidate, offered) ? [credentialLabel(offered.candidate)] : [];

/** What must not leave unnoticed. The first four are told even while they stay. */
const CALLOUTS = [
  ['place', 'globe', personal('place')],
  ['person', 'person', personal('person')],
  ['sealed', 'lock', labelled(({ details }) => details.encryption)],
  ['earlier', 'clock', labelled((_, { remark }) => remark === 'earlier')],
  ['otherFiles', 'branch', labelled(({ otherFiles }) => otherFiles > 0)],
  ['viaLink', 'file', labelled(({ viaLink }) => viaLink)],
  [
    'unchecked',
    'unknown',
    labelled(({ verdict }) => verdict.reason && verdict.reason !== 'needs-key'),
  ],
  ['nonTransferable', 'warning', labelled(({ details }) => details.nonTransferable)],
  ['unsigned', 'warning', labelled(({ verdict }) => verdict.unsigned.length > 0)],
] as const satisfies [string, IconName, Finder][];
const ALWAYS_TOLD = 4;

/** A line for each kind of thing among a file's credentials that deserves a second look. */
export function Callouts(props: { offered: Offered[]; choices: Choices }): JSX.Element {
  const { offered, choices } = props;
  const found = useMemo(
    () =>
      CALLOUTS.map(([kind, icon, find]) => {
        const all = offered.map((one) => ({ ...one, names: find(one) }));
        return { kind, icon, find, all: all.filter(({ names }) => names.length > 0) };
      }),
    [offered],
  );
  const isInClear = ({ candidate }: { candidate: Candidate }): boolean =>
    candidate.details.encryption !== 'sealed' || choices.of(candidate)?.open === true;

  return (
    <ul class="callouts">
      {found.map(({ kind, icon, find, all }, place) => {
        const leaving = all.flatMap((one) => {
          if (!choices.of(one.candidate)) return [];
          const claims = claimsTicked(one.candidate, choices);
          const names = claims ? find(one, claims) : one.names;
          return names.length > 0 ? { ...one, names } : [];
        });
        const leaves = leaving.length > 0;
        if (all.length === 0 || (!leaves && place >= ALWAYS_TOLD)) return null;
        const what = t(`callout_${kind}`);
        const fate = kind === 'sealed' && leaving.some(isInClear) ? 'InClearBadge' : 'Leaves';
        const leaveOut = (): void =>
          choices.set(
            leaving.map(({ candidate }) => candidate),
            null,
          );
        return (
          <li key={kind} class={leaves ? 'leaves' : 'muted'}>
            <Icon name={icon} />
            <p class="grow">
              <strong>{what}:</strong>{' '}
              <Untrusted text={shortList((leaves ? leaving : all).flatMap(({ names }) => names))} />
            </p>
            <span class={leaves ? 'badge caution' : 'badge'}>
              {t(leaves ? `share${fate}` : 'shareStays')}
            </span>
            <button
              type="button"
              class="link"
              aria-label={t('shareLeaveOutNamed', { what })}
              aria-disabled={!leaves}
              onClick={leaveOut}
            >
              {t('shareLeaveOut')}
            </button>
          </li>
        );
      })}
    </ul>
  );
}

/** What leaves of a credential that is shown claim by claim, under all the names above it. */
function claimsTicked(candidate: Candidate, choices: Choices): Labelled[] | undefined {
  const { disclosable } = candidate;
  return (
    disclosable &&
    claimsLeaving(disclosable, choices.claimsOf(candidate)?.reveal ?? []).map(
      ({ path, value }) => ({
        attribute: path.filter((step) => step !== 'credentialSubject').join('.'),
        value,
      }),
    )
  );
}

export function shortList(names: string[], most = NAMED): string {
  const distinct = [...new Set(names)];
  const shown = distinct
    .slice(0, most)
    .map((name) => (name.length > NAME_LENGTH ? `${name.slice(0, NAME_LENGTH)}…` : name))
    .join(' · ');
  const count = distinct.length - most;
  return count > 0 ? t('shareAndMore', { names: shown, count }) : shown;
}

/** A name alone would hide that more leaves with it, such as coordinates. */
function nameOf(value: Value): string {
  if (!isMap(value) || typeof value.name !== 'string') return gistOf(value);
  const hasMore = Object.keys(value).length > 1;
  return hasMore ? t('shareWithDetails', { name: value.name }) : value.name;
}
