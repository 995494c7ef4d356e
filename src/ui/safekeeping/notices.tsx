import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import type { Destination } from '../../messaging/destination.ts';
import { ask, call } from '../../messaging/worker.ts';
import type { Damage } from '../../wallet/model.ts';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { changeSetting, useSettings } from '../hooks/collections.ts';
import { useLockState } from '../hooks/lock-state.ts';
import { useAction } from '../hooks/use-action.ts';
import { useLoad } from '../hooks/use-load.ts';

interface Props {
  go: (destination: Destination) => unknown;
}

/** From worst to least. */
const DAMAGE_TEXTS = {
  wiped: 'damageWiped',
  lost: 'damageLost',
  restored: 'damageRestored',
  mended: 'damageMended',
  rebuilt: 'damageRebuilt',
} as const;

/** The worst damage that the user has not dismissed. Absent until the worker has answered. */
export function useWorstDamage(): Damage['outcome'] | 'none' | undefined {
  const { data: damage, loading } = useLoad(() => ask('unseenDamage'), []);
  if (!damage) return loading ? undefined : 'none';
  const kinds = Object.keys(DAMAGE_TEXTS) as Damage['outcome'][];
  return kinds.find((kind) => damage.some(({ outcome }) => outcome === kind)) ?? 'none';
}

export function DamageNotice({ go }: Props): JSX.Element | null {
  const worst = useWorstDamage() ?? 'none';
  if (worst === 'none') return null;
  return (
    <Notice
      tone={worst === 'wiped' || worst === 'lost' ? 'bad' : 'caution'}
      actions={
        <>
          <button type="button" class="small" onClick={() => go({ view: 'security' })}>
            {t('damageBackups')}
          </button>
          <button type="button" class="small quiet" onClick={() => void call('dismissDamage')}>
            {t('dismiss')}
          </button>
        </>
      }
    >
      {t(DAMAGE_TEXTS[worst])}
    </Notice>
  );
}

/** Stands in the list's place after the user has cancelled its rebuilding. */
export function PausedRebuildNotice(): JSX.Element | null {
  const resuming = useAction(() => call('resumeRebuild'));
  if (resuming.busy) return null;
  return (
    <>
      <Notice
        tone="caution"
        actions={
          <button type="button" class="small" onClick={resuming.run}>
            {t('indexingResume')}
          </button>
        }
      >
        {t('indexingPaused')}
      </Notice>
      <ErrorNotice error={resuming.error} />
    </>
  );
}

async function holdsMoreThanSample(): Promise<boolean> {
  const ofSample = (await ask('samples')).flatMap(({ files }) => files);
  const { items } = await ask('listFilesAtOnce', { limit: ofSample.length + 1 });
  return items.some(({ key }) => !ofSample.includes(key));
}

/** Offers a passphrase once the wallet holds more than the sample, until the user sets one or declines. */
export function LockOffer({ go }: Props): JSX.Element | null {
  const { state } = useLockState();
  const settings = useSettings();
  const wanted =
    state === 'no-passphrase' && settings !== undefined && !settings.lockOfferDismissed;
  const { data: holdsSomething } = useLoad(
    async () => wanted && (await holdsMoreThanSample()),
    [wanted],
  );
  if (!wanted || !holdsSomething) return null;
  return (
    <Notice
      actions={
        <>
          <button type="button" class="small" onClick={() => go({ view: 'security' })}>
            {t('lockOfferAccept')}
          </button>
          <button
            type="button"
            class="small quiet"
            onClick={() => void changeSetting('lockOfferDismissed', true)}
          >
            {t('lockOfferDecline')}
          </button>
        </>
      }
    >
      {t('lockOffer')}
    </Notice>
  );
}
