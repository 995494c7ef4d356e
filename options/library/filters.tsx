import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { SOUGHT } from '../../src/inspect/assessment.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Filter } from '../../src/wallet/model.ts';
import { Choice } from './choice.tsx';

const NO_FILTERS: Filter = {
  signer: undefined,
  mark: undefined,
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
        textOf={(issuer) => signerText(issuer, signers, facets?.certified?.[issuer])}
        chosen={filter.signer}
        onChoose={(signer) => onChange({ signer })}
      />
      <Choice
        label={t('filterMark')}
        none={t('filterAny')}
        values={[...SOUGHT]}
        textOf={(mark) => t(`filter_${mark}`)}
        chosen={filter.mark}
        onChoose={(mark) => onChange({ mark })}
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
