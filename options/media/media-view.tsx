import type { JSX } from 'preact';
import type { TrustList } from '../../src/credential/trust-list.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import {
  certificateCount,
  PUBLISHED_LISTS,
  trustListInFile,
} from '../../src/source/trust-lists.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import {
  changeCollection,
  changeSetting,
  useCollection,
  useSettings,
} from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { TrustListOffer } from './trust-list-offer.tsx';
import { hostsText, useListDownload } from './use-list-download.ts';

/** The settings for signed pictures and videos: who confirms their signers, and what is drawn. */
export function MediaView(): JSX.Element {
  return (
    <>
      <ViewHeader title={t('mediaView')} intro={t('mediaIntro')} />
      <TrustLists />
      <Thumbnails />
    </>
  );
}

function TrustLists(): JSX.Element {
  const { data: lists, error } = useCollection('trustLists');
  const adding = useAction(async (files: File[]) => {
    const added = await Promise.all(files.map((file) => trustListInFile(file, new Date())));
    await changeCollection('trustLists', added);
  });
  return (
    <section class="stack">
      <h2>{t('listsHeading')}</h2>
      <TrustListOffer reason={t('listsWhy')} />
      {lists && lists.size > 0 && (
        <ul class="list card" aria-label={t('listsHeading')}>
          {Array.from(lists, ([id, list]) => (
            <ListRow key={id} id={id} list={list} />
          ))}
        </ul>
      )}
      <div class="row">
        <FileButton label={t('listAdd')} multiple disabled={adding.busy} onFiles={adding.run} />
        <p class="grow muted small">{t('listAddHint')}</p>
      </div>
      <ErrorNotice error={error ?? adding.error} />
    </section>
  );
}

function ListRow({ id, list }: { id: string; list: TrustList }): JSX.Element {
  const published = PUBLISHED_LISTS.filter(({ kind }) => kind === id);
  const updating = useListDownload();
  const time = formatTime(list.date ?? '');
  const facts = [
    t('listCertificates', { count: certificateCount(list) }),
    list.date &&
      (published.length > 0
        ? t('listDownloaded', { time, hosts: hostsText(published) })
        : t('listAdded', { time })),
  ];
  return (
    <li class="stack tight">
      <div class="row">
        <div class="grow">
          <p>
            <strong>
              <Untrusted text={list.name} />
            </strong>{' '}
            <span class="badge">{t(`listKind_${list.kind}`)}</span>
          </p>
          <p class="muted small">{facts.filter(Boolean).join(' · ')}</p>
          {list.kind === 'interim' && <p class="muted small">{t('listInterimHint')}</p>}
        </div>
        {published.length > 0 && (
          <button
            type="button"
            class="small"
            disabled={updating.busy}
            onClick={() => updating.run(published)}
          >
            {t(updating.busy ? 'listsDownloading' : 'listUpdate')}
          </button>
        )}
        <ConfirmButton
          label={t('listRemove')}
          question={t('listRemoveQuestion', { name: list.name })}
          onConfirm={() => changeCollection('trustLists', [[id, null]])}
        />
      </div>
      <ErrorNotice error={updating.error} />
    </li>
  );
}

function Thumbnails(): JSX.Element {
  const settings = useSettings();
  const changing = useAction((isHidden: boolean) => changeSetting('hideThumbnails', isHidden));
  return (
    <section class="stack">
      <h2>{t('thumbnailsHeading')}</h2>
      <div class="card stack tight">
        <label class="row">
          <input
            type="checkbox"
            autocomplete="off"
            disabled={!settings}
            checked={settings?.hideThumbnails === true}
            onChange={({ currentTarget }) => changing.run(currentTarget.checked)}
          />
          {t('thumbnailsHide')}
        </label>
        <p class="muted small">{t('thumbnailsHint')}</p>
      </div>
      <ErrorNotice error={changing.error} />
    </section>
  );
}
