import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { foldedWords, fold } from '../../src/base/fold.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { useSamples } from '../../src/ui/hooks/samples.ts';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Facets } from '../../src/wallet/model.ts';
import { ImportReview } from './import-review.tsx';
import { SignerEditor } from './signer-editor.tsx';
import {
  inOrder,
  namesakes,
  readSignerList,
  type Signers,
  writeSignerList,
} from './signer-list.ts';
import { SignerRow } from './signer-row.tsx';

const STEP = 50;
/** A shorter list is read at a glance. */
const SEARCHABLE_FROM = 8;

export function SignersView(): JSX.Element {
  const signers = useSigners();
  const facets = useLoad(() => ask('facets'), []);
  const [adding, setAdding] = useState(false);
  const addButton = useRef<HTMLButtonElement>(null);
  function endAdding(): void {
    setAdding(false);
    addButton.current?.focus();
  }
  const [offered, setOffered] = useState<Signers>();
  const reading = useAction(async ([file]: File[]) => {
    setOffered(undefined);
    if (file) setOffered(await readSignerList(file));
  });
  // In another wallet, nothing would mark the sample's signers as invented.
  const invented = useSamples().flatMap((sample) => sample.signers);
  function exportList(): void {
    const real = new Map([...(signers ?? [])].filter(([issuer]) => !invented.includes(issuer)));
    saveFile('signers.json', new Blob([writeSignerList(real)], { type: 'application/json' }));
  }

  const actions = (
    <>
      <button
        type="button"
        ref={addButton}
        aria-expanded={adding}
        onClick={() => setAdding(!adding)}
      >
        {t('signersAdd')}
      </button>
      <FileButton label={t('signersImport')} onFiles={reading.run} />
      <button type="button" disabled={!signers?.size} onClick={exportList}>
        {t('signersExport')}
      </button>
    </>
  );
  return (
    <>
      <ViewHeader title={t('viewSigners')} intro={t('signersIntro')} actions={actions} />
      <ErrorNotice error={reading.error ?? facets.error} />
      {adding && (
        <div class="card">
          <SignerEditor onDone={endAdding} />
        </div>
      )}
      {signers && offered && (
        <ImportReview own={signers} offered={offered} onDone={() => setOffered(undefined)} />
      )}
      {signers && facets.data && <Listing signers={signers} facets={facets.data} />}
    </>
  );
}

function Listing({ signers, facets }: { signers: Signers; facets: Facets }): JSX.Element {
  const { certified = {} } = facets;
  const held = new Set(facets.signers);
  const [search, setSearch] = useState('');
  const [shown, setShown] = useState(STEP);
  const all = inOrder(new Set([...signers.keys(), ...held]), signers);
  if (all.length === 0) {
    return (
      <EmptyState icon="person" title={t('signersEmpty')}>
        {t('signersEmptyHint')}
      </EmptyState>
    );
  }

  const words = foldedWords(search);
  const textOf = (issuer: string): string =>
    fold(`${signerText(issuer, signers, certified[issuer])} ${fingerprint(issuer)} ${issuer}`);
  const found = all.filter((issuer) => words.every((word) => textOf(issuer).includes(word)));
  const alike = namesakes(signers);
  return (
    <div class="stack">
      {all.length >= SEARCHABLE_FROM && (
        <input
          type="search"
          autocomplete="off"
          aria-label={t('signersSearch')}
          placeholder={t('signersSearch')}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      {found.length === 0 && <EmptyState icon="search" title={t('signersNoMatch')} />}
      <ul class="list card" aria-label={t('viewSigners')} hidden={found.length === 0}>
        {found.slice(0, shown).map((issuer) => (
          <SignerRow
            key={issuer}
            issuer={issuer}
            signer={signers.get(issuer)}
            certified={certified[issuer]}
            held={held.has(issuer)}
            hasNamesake={alike.has(issuer)}
          />
        ))}
      </ul>
      {found.length > shown && (
        <button type="button" onClick={() => setShown(shown + STEP)}>
          {t('showMore')}
        </button>
      )}
    </div>
  );
}
