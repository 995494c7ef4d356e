import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import type { AddedFile } from '../../src/import/added-file.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { AttestFiles } from '../attest/attest-files.tsx';
import { CheckedFile, faultOfFile } from '../check/checked-file.tsx';
import { LinkOffers } from './link-offers.tsx';
import { useAdding } from './use-adding.ts';
import { useMatches } from './use-matches.ts';

const FIRST_SHOWN = 8;

/** What came of each file that was added. Files are matched even while it is out of sight. */
export function AddedFiles({ active }: { active: boolean }): JSX.Element | null {
  const { saving, checked, others, unchecked, links, clear } = useAdding();
  const { data: matches, error, loading } = useMatches(checked, saving.running);
  const ended = checked.filter(({ examined, error }) => examined ?? error);
  // A lone file of credentials has the tally for its result.
  const listed = saving.running || checked.length + others.length === 1 ? [] : others;
  const rank = (file: AddedFile): number => (faultOfFile(file) ? 0 : matches?.get(file) ? 1 : 2);
  const rows = [...ended.toSorted((a, b) => rank(a) - rank(b)), ...listed];
  if (!active || rows.length + links.length + unchecked === 0) return null;

  // A row that came before the first matches would move, and would have its evidence judged twice.
  const isMatching =
    loading && ended.some(({ examined }) => examined) && !ended.some((file) => matches?.has(file));
  const matched = ended.filter((file) => matches?.get(file)).length;
  return (
    <section
      class="added stack"
      aria-label={t('addedHeading')}
      aria-busy={saving.running || loading}
    >
      <div class="row wrap">
        <h2>{t('addedHeading')}</h2>
        <p class="muted grow">
          {ended.length > 1 && matches && t('addedMatches', { total: ended.length, matched })}{' '}
          {unchecked > 0 && t('addedUnchecked', { count: unchecked })}
        </p>
        <button type="button" class="quiet small" disabled={saving.running} onClick={clear}>
          <Icon name="close" />
          {t('addedClear')}
        </button>
      </div>
      <LinkOffers />
      <ErrorNotice error={error} />
      <AttestFiles files={checked} disabled={saving.running} />
      {rows.length > 0 && !isMatching && (
        <Rows key={checked[0]} rows={rows} isOpen={checked.length === 1} />
      )}
    </section>
  );
}

function Rows({ rows, isOpen }: { rows: AddedFile[]; isOpen: boolean }): JSX.Element {
  const [shown, more] = useShowMore(rows, FIRST_SHOWN);
  return (
    <>
      <ul class="list card">
        {shown.map((file) =>
          file.isChecked ? (
            <CheckedFile key={file} file={file} startsOpen={isOpen} />
          ) : (
            <CredentialsFile key={file} file={file} />
          ),
        )}
      </ul>
      {more}
    </>
  );
}

function CredentialsFile({ file: { name, held, rejected } }: { file: AddedFile }): JSX.Element {
  return (
    <li class="row wrap">
      <Icon name="braces" />
      <strong class="grow truncate">
        <Untrusted text={name} />
      </strong>
      {held > 0 && <span class="muted">{t('addedHeld', { count: held })}</span>}
      {rejected > 0 && <span class="badge bad">{t('addedRejected', { count: rejected })}</span>}
    </li>
  );
}
