import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';
import { DeleteButton } from '../../src/ui/library/removal.tsx';
import type { Selection } from '../../src/wallet/model.ts';
import { LabelButton } from '../cases/labels.tsx';
import { ExportMenu } from '../export/export-menu.tsx';
import { PublishButton } from '../publish/publish-button.tsx';
import { ShareDialog } from '../share/share-dialog.tsx';
import { StampButton } from '../timestamps/stamp-button.tsx';

interface Picked {
  all: string[];
  has: (key: string) => boolean;
  set: (keys: string[]) => void;
  checkbox: (key: string, name: string) => JSX.Element;
}

/** Which rows of a list are ticked. */
export function usePicked(): Picked {
  const [picked, setPicked] = useState(new Set<string>());
  function toggle(key: string): void {
    const next = new Set(picked);
    if (!next.delete(key)) next.add(key);
    setPicked(next);
  }
  return {
    all: useMemo(() => [...picked], [picked]),
    has: (key) => picked.has(key),
    set: (keys) => setPicked(new Set(keys)),
    checkbox: (key, name) => (
      <input
        type="checkbox"
        autocomplete="off"
        aria-label={t('selectionItem', { name: revealInvisible(name) })}
        checked={picked.has(key)}
        onChange={() => toggle(key)}
      />
    ),
  };
}

interface Props {
  selection: Selection;
  /** Every row in sight is selected. */
  whole: boolean;
  filtered?: boolean;
  onSelectAll: () => void;
  onClear: () => void;
}

/** Stands over a list, and acts on the files or credentials that are ticked in it. */
export function SelectionBar(props: Props): JSX.Element {
  const { selection, whole, filtered, onSelectAll, onClear } = props;
  const count = (selection.keys ?? selection.ids ?? []).length;
  return (
    <div class="row wrap selection-bar" role="group" aria-label={t('selectionBar')}>
      <label class="row muted">
        <input
          type="checkbox"
          autocomplete="off"
          checked={whole}
          indeterminate={count > 0 && !whole}
          onChange={whole ? onClear : onSelectAll}
        />
        {t('selectionAll')}
      </label>
      <strong class="grow" aria-live="polite">
        {count > 0 && t(selection.keys ? 'selectionFiles' : 'selectionCredentials', { count })}
      </strong>
      {count > 0 && (
        <div class="row wrap selection-actions">
          {selection.keys && <LabelButton keys={selection.keys} />}
          <ExportMenu selection={selection} />
          <ShareDialog selection={selection} />
          <PublishButton selection={selection} />
          <StampButton selection={selection} />
          <DeleteButton
            selection={selection}
            label={t('selectionDelete')}
            filtered={filtered}
            onDeleted={onClear}
          />
        </div>
      )}
    </div>
  );
}
