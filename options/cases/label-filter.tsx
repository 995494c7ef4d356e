import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import type { Label } from '../../src/wallet/model.ts';
import { ExportMenu } from '../export/export-menu.tsx';
import './cases.css';

interface Props {
  labels: Label[];
  chosen?: string;
  onChoose: (label: string | undefined) => void;
}

/** The user's labels, over the list. The one that is chosen narrows it, and can be exported whole. */
export function LabelFilter({ labels, chosen, onChoose }: Props): JSX.Element | null {
  const current = labels.find(({ name }) => name === chosen);
  // What is chosen stays on offer, even after its last file has gone.
  const offered =
    chosen === undefined || current ? labels : [{ name: chosen, keys: [] }, ...labels];
  if (offered.length === 0) return null;
  return (
    <div class="row wrap label-filter" role="group" aria-label={t('labelFilter')}>
      {offered.map(({ name, keys }) => (
        <button
          key={name}
          type="button"
          class="small label"
          aria-pressed={name === chosen}
          onClick={() => onChoose(name === chosen ? undefined : name)}
        >
          <Icon name="tag" />
          <Untrusted text={name} /> <span class="muted">{keys.length.toLocaleString()}</span>
        </button>
      ))}
      <span class="grow" />
      {current && <ExportMenu selection={{ keys: current.keys }} label={t('labelExport')} />}
    </div>
  );
}
