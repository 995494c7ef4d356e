import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { t } from '../../i18n/text.ts';
import { call } from '../../messaging/worker.ts';
import type { Selection } from '../../wallet/model.ts';
import type { Reach, Removal } from '../../wallet/remove.ts';
import { Dialog, DialogActions } from '../controls/dialog.tsx';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { useAction } from '../hooks/use-action.ts';

// The latest deletion is noted in session storage, so that it can be undone after the popup closed.
const { session } = browser.storage;

/** From here on, a slip of the mouse would cost too much. */
const MANY_CREDENTIALS = 100;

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
  const deleting = useAction(async (confirmed: boolean) => {
    if (!confirmed) {
      const found = await call('reachOfRemoval', selection);
      if (found.shared > 0 || filtered || found.count >= MANY_CREDENTIALS) return setReach(found);
    }
    const removal = await call('remove', { ...selection, token: crypto.randomUUID() });
    await session.set({ removal });
    onDeleted?.();
  });
  return (
    <>
      <button
        type="button"
        class="danger"
        disabled={deleting.busy}
        onClick={() => deleting.run(false)}
      >
        <Icon name="trash" />
        {deleting.busy ? t('libraryDeleting') : label}
      </button>
      <ErrorNotice error={deleting.error} />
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
                    deleting.run(true);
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

/** Offers to take the latest deletion back, for as long as the wallet can. */
export function UndoNotice(): JSX.Element {
  const removal = useLatestRemoval();
  const forget = (): Promise<void> => session.remove('removal');
  const undoing = useAction(async (token: string) => {
    await call('undoRemoval', { token });
    await forget();
  });
  return (
    <div class="undo stack tight" aria-live="polite">
      {removal && (
        <Notice
          actions={
            <>
              <button
                type="button"
                class="small"
                title={t('libraryUndoLimits')}
                disabled={undoing.busy}
                onClick={() => undoing.run(removal.token)}
              >
                {t(undoing.busy ? 'libraryUndoing' : 'libraryUndo')}
              </button>
              <button type="button" class="small quiet" onClick={() => void forget()}>
                {t('dismiss')}
              </button>
            </>
          }
        >
          {removal.count > 0
            ? t('libraryDeleted', { count: removal.count })
            : t('libraryForgotten')}
        </Notice>
      )}
      {removal && <ErrorNotice error={undoing.error} />}
    </div>
  );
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
