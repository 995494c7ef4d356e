import type { JSX } from 'preact';
import { fingerprint } from '../../src/base/fingerprint.ts';
import type { Status } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { statusText } from '../../src/ui/evidence/status-badge.tsx';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Filter } from '../../src/wallet/model.ts';
import { Choice } from './choice.tsx';

const HELD_STATUSES: Status[] = ['verified', 'unverifiable', 'invalid'];
const NO_FILTERS: Filter = {
  signer: undefined,
  status: undefined,
  site: undefined,
  from: '',
  until: '',
};

interface Props {
  filter: Filter;
  onChange: (changes: Filter) => void;
}

export function Filters({ filter, onChange }: Props): JSX.Element {
  const { data: facets, error } = useLoad(() => ask('facets'), []);
  const signers = useSigners();
  const nameOf = (issuer: string): string | undefined => signers?.get(issuer)?.name;

  const day = (bound: 'from' | 'until', label: string): JSX.Element => (
    <label class="field">
      {label}
      <input
        type="date"
        autocomplete="off"
        max="9999-12-31"
        value={filter[bound] ?? ''}
        onChange={({ currentTarget }) => onChange({ [bound]: currentTarget.value })}
      />
    </label>
  );
  return (
    <div class="card filters">
      <Choice
        label={t('filterSigner')}
        none={t('filterAny')}
        values={(facets?.signers ?? []).toSorted((a, b) => Number(!nameOf(a)) - Number(!nameOf(b)))}
        textOf={(issuer) => nameOf(issuer) ?? `${t('signerUnnamed')} ${fingerprint(issuer)}`}
        chosen={filter.signer}
        onChoose={(signer) => onChange({ signer })}
      />
      <Choice
        label={t('filterStatus')}
        none={t('filterAny')}
        values={HELD_STATUSES}
        textOf={statusText}
        chosen={filter.status}
        onChoose={(status) => onChange({ status })}
      />
      <Choice
        label={t('filterSite')}
        none={t('filterAny')}
        values={facets?.sites ?? []}
        textOf={String}
        chosen={filter.site}
        onChoose={(site) => onChange({ site })}
      />
      {day('from', t('filterFrom'))}
      {day('until', t('filterUntil'))}
      <button type="button" class="quiet" onClick={() => onChange(NO_FILTERS)}>
        {t('filterClear')}
      </button>
      <ErrorNotice error={error} />
    </div>
  );
}
