import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { messageOf } from '../../base/errors.ts';
import { t } from '../../i18n/text.ts';
import { jobIdFor } from '../../messaging/job.ts';
import { call, callUntil } from '../../messaging/worker.ts';
import type { Selection } from '../../wallet/model.ts';
import type { Reach, Removal } from '../../wallet/remove.ts';
import { Dialog, DialogActions } from '../controls/dialog.tsx';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { createProvider } from '../hooks/create-provider.tsx';
import { useAction } from '../hooks/use-action.ts';
import { type Job, useJob } from '../hooks/use-job.ts';
import { useWorkDone } from '../hooks/use-work-done.ts';

// The latest deletion is noted in session storage, so that it can be undone after the popup closed.
const { session } = browser.storage;

/** From here on, a slip of the mouse would cost too much. */
const MANY_CREDENTIALS = 100;

/** Lasting, because a deletion takes away the row or the page that holds its button. */
export const [RemovalProvider, useRemoving] = createProvider(() =>
  useJob(async ({ signal }: Job<never>, selection: Selection, onDeleted?: () => void) => {
    const order = { ...selection, token: crypto.randomUUID(), jobId: jobIdFor(signal) };
    const removal = await callUntil(signal)('remove', order);
    await session.set({ removal });
    if (tookAnything(removal)) onDeleted?.();
  }),
);

interface Props {
  selection: Selection;
  label: string;
  /** The files were picked under a filter, which not all of their credentials need match. */
  filtered?: boolean;
  onDeleted?: () => void;
}

/** Asks first where much would go, or more than the user can see. */
export function DeleteButton({ selection, label, filtered, onDeleted }: Props): JSX.Element {
  const [reach, setReach] = useState<Reach>();
  const removing = useRemoving();
  const asking = useAction(async () => {
    const found = await call('reachOfRemoval', selection);
    if (found.shared > 0 || filtered || found.count >= MANY_CREDENTIALS) setReach(found);
    else removing.run(selection, onDeleted);
  });
  return (
    <>
      <button
        type="button"
        class="danger"
        disabled={asking.busy || removing.busy}
        onClick={asking.run}
      >
        <Icon name="trash" />
        {label}
      </button>
      <ErrorNotice error={asking.error} />
      {reach && (
        <Dialog
          title={t('deleteQuestion', { count: reach.count })}
          onClose={() => setReach(undefined)}
        >
          {(close) => (
            <>
              {filtered && <p>{t('deleteUnfiltered')}</p>}
              {reach.shared > 0 && <p>{t('deleteShared', { count: reach.shared })}</p>}
              <p class="muted">{t('libraryUndoLimits')}</p>
              <DialogActions onCancel={close}>
                <button
                  type="button"
                  class="danger"
                  onClick={() => {
                    close();
                    removing.run(selection, onDeleted);
                  }}
                >
                  {t('deleteConfirm', { count: reach.count })}
                </button>
              </DialogActions>
            </>
          )}
        </Dialog>
      )}
    </>
  );
}

/** Shows a deletion under way, then offers to take it back for as long as the wallet can. */
export function UndoNotice(): JSX.Element {
  const removing = useRemoving();
  const latest = useLatestRemoval();
  const removal = removing.busy ? undefined : latest;
  const forget = (): Promise<void> => session.remove('removal');
  const undoing = useAction(async (token: string) => {
    await call('undoRemoval', { token });
    await forget();
  });
  const dismiss = (onClick: () => void): JSX.Element => (
    <button type="button" class="small quiet" onClick={onClick}>
      {t('dismiss')}
    </button>
  );
  return (
    <div class="undo stack tight" aria-live="polite">
      {removing.busy && <RemovalProgress onCancel={removing.cancel} />}
      {(removing.cancelled || removing.error !== undefined) && (
        <Notice tone="bad" actions={dismiss(removing.reset)}>
          <Untrusted text={removing.cancelled ? t('removalFailed') : messageOf(removing.error)} />
        </Notice>
      )}
      {removal && (
        <Notice
          actions={
            <>
              {dismiss(() => void forget())}
              {/* Last, where Cancel stood: a late click on that must not dismiss the way back. */}
              {tookAnything(removal) && (
                <button
                  type="button"
                  class="small"
                  title={t('libraryUndoLimits')}
                  disabled={undoing.busy}
                  onClick={() => undoing.run(removal.token)}
                >
                  {t(undoing.busy ? 'libraryUndoing' : 'libraryUndo')}
                </button>
              )}
            </>
          }
        >
          {outcomeOf(removal)}
        </Notice>
      )}
      {removal && <ErrorNotice error={undoing.error} />}
    </div>
  );
}

function RemovalProgress({ onCancel }: { onCancel: () => void }): JSX.Element {
  return (
    <Notice>
      <Progress label={t('libraryDeleting')} done={useWorkDone('removing')} onCancel={onCancel} />
    </Notice>
  );
}

function tookAnything({ count, spared }: Removal): boolean {
  return count > 0 || spared === undefined;
}

function outcomeOf({ count, spared }: Removal): string {
  const deleted = t('libraryDeleted', { count });
  if (spared === undefined) return count > 0 ? deleted : t('libraryForgotten');
  return count > 0 ? `${deleted} ${t('removalSpared', { count: spared })}` : t('removalCancelled');
}

function useLatestRemoval(): Removal | undefined {
  const [removal, setRemoval] = useState<Removal>();
  useEffect(() => {
    const read = (): void =>
      void session.get('removal').then((stored) => setRemoval(stored.removal as Removal));
    read();
    session.onChanged.addListener(read);
    return () => session.onChanged.removeListener(read);
  }, []);
  useEffect(() => {
    if (!removal) return;
    const timer = setTimeout(() => void session.remove('removal'), removal.undoUntil - Date.now());
    return () => clearTimeout(timer);
  }, [removal?.token]);
  return removal && removal.undoUntil > Date.now() ? removal : undefined;
}
