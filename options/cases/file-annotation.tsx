import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ask, call } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { LabelBadges, LabelButton } from './labels.tsx';
import './cases.css';

/** The user's own labels and note, on a file's page. */
export function FileAnnotation({ fileKey }: { fileKey: string }): JSX.Element {
  const { data, error } = useLoad(() => ask('annotations', { keys: [fileKey] }), [fileKey]);
  const { labels = [], note } = data?.[0]?.[1] ?? {};
  const [editing, setEditing] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  function close(): void {
    setEditing(false);
    opener.current?.focus();
  }
  return (
    <section class="stack tight" aria-label={t('annotationSection')}>
      <div class="row wrap annotation-bar">
        <LabelBadges names={labels} />
        <LabelButton keys={[fileKey]} quiet />
        <button
          type="button"
          ref={opener}
          class="quiet small"
          disabled={!data}
          aria-expanded={editing}
          onClick={() => setEditing(true)}
        >
          <Icon name="pen" />
          {t(note ? 'noteEdit' : 'noteAdd')}
        </button>
      </div>
      <ErrorNotice error={error} />
      {editing && <NoteEditor fileKey={fileKey} note={note} onClose={close} />}
      {!editing && note && (
        <div class="note">
          <h2 class="muted small">{t('noteLabel')}</h2>
          <p dir="auto">{note}</p>
        </div>
      )}
    </section>
  );
}

function NoteEditor(props: { fileKey: string; note?: string; onClose: () => void }): JSX.Element {
  const [text, setText] = useState(props.note ?? '');
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const saving = useAction(async () => {
    await call('setNote', { key: props.fileKey, note: text });
    props.onClose();
  });
  return (
    <div class="stack note">
      <label class="field">
        {t('noteLabel')}
        {/* A browser would write the text to its tab-restore files, and may send it to check the spelling. */}
        <textarea
          ref={field}
          rows={4}
          dir="auto"
          autocomplete="off"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      <ErrorNotice error={saving.error} />
      <div class="row wrap">
        <p class="grow muted small">{t('noteAbout')}</p>
        <button type="button" onClick={props.onClose}>
          {t('cancel')}
        </button>
        <button type="button" class="primary" disabled={saving.busy} onClick={() => saving.run()}>
          {t('noteSave')}
        </button>
      </div>
    </div>
  );
}
