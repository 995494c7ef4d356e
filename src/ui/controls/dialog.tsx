import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../../i18n/text.ts';
import './dialog.css';

interface Props {
  title: string;
  onClose: () => void;
  /** `close` gives the focus back to where it was. */
  children: (close: () => void) => ComponentChildren;
}

/** Modal for as long as it is drawn. */
export function Dialog({ title, onClose, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="card dialog" aria-labelledby={heading} onClose={onClose}>
      <div class="stack">
        <h2 id={heading}>{title}</h2>
        {children(() => dialog.current?.close())}
      </div>
    </dialog>
  );
}

/** A dialog's foot: Cancel, then the button that goes on. */
export function DialogActions(props: {
  onCancel: () => void;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="row dialog-actions">
      <button type="button" onClick={props.onCancel}>
        {t('cancel')}
      </button>
      {props.children}
    </div>
  );
}
