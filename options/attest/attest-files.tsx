import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import type { AddedFile } from '../../src/import/added-file.ts';
import { Dialog } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { isFirstVisit } from '../router.ts';
import { FilesForm } from './files-form.tsx';
import type { Proposal } from './proposal.ts';

/** Offers to attest the files that were just checked. */
export function AttestFiles(props: { files: AddedFile[]; disabled: boolean }): JSX.Element | null {
  const files = props.files.filter(({ examined }) => examined);
  const [proposals, setProposals] = useState<Proposal[]>();
  const opening = useAction(async () => {
    // The table of media types is large.
    const { propose } = await import('./proposal.ts');
    setProposals(propose(files));
  });

  // The context menu's "Attest" leads straight to the form, and no further.
  const wanted = props.disabled ? undefined : files.find(({ link }) => link?.isToAttest);
  useEffect(() => {
    if (wanted && isFirstVisit(wanted)) opening.run();
  }, [wanted]);

  if (files.length === 0) return null;
  return (
    <>
      <div class="row">
        <button
          type="button"
          aria-haspopup="dialog"
          disabled={props.disabled}
          onClick={() => opening.run()}
        >
          <Icon name="pen" />
          {t('attestFiles', { count: files.length })}
        </button>
        <p class="grow muted small">{t('attestFilesHint', { count: files.length })}</p>
      </div>
      <ErrorNotice error={opening.error} />
      {proposals && (
        <Dialog
          title={t('attestFiles', { count: proposals.length })}
          onClose={() => setProposals(undefined)}
        >
          {(close) => (
            <FilesForm
              proposals={proposals}
              hasWebPage={files.some(({ examined }) => examined?.isWebPage)}
              close={close}
            />
          )}
        </Dialog>
      )}
    </>
  );
}
