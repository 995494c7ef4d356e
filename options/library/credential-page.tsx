import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { credentialLabel } from '../../src/ui/library/credential-list.tsx';
import { CredentialView } from '../../src/ui/library/credential-view.tsx';
import { BackButton } from '../../src/ui/library/file-header.tsx';
import { DeleteButton } from '../../src/ui/library/removal.tsx';
import { SaveSealingKeys } from '../attest/sealing-keys.tsx';
import { ExportMenu } from '../export/export-menu.tsx';
import { ShareDialog } from '../share/share-dialog.tsx';
import { NotStamped } from '../timestamps/stamp-button.tsx';
import { AddKey, ForgetKey } from './keys.tsx';
import { PossessionNotice } from './possession.tsx';

interface Props {
  id: string;
  backTo: string;
  onBack: () => void;
  onDeleted: () => void;
}

export function CredentialPage({ id, backTo, onBack, onDeleted }: Props): JSX.Element {
  const { data, error } = useLoad(() => ask('credentials', { ids: [id] }), [id]);
  const credential = data?.items[0];
  const selection = { ids: [id] };
  const isOpenedHere =
    credential?.details.encryption === 'sealed' && credential.verdict.claims.length > 0;
  return (
    <div class="stack">
      <div class="stack tight">
        <BackButton to={backTo} onClick={onBack} />
        {data && !credential && <ViewHeader title={t('credentialGone')} />}
        {credential && (
          <ViewHeader
            title={<Untrusted text={credentialLabel(credential)} />}
            actions={
              <>
                <ShareDialog selection={selection} />
                <ExportMenu selection={selection} />
                <DeleteButton
                  selection={selection}
                  label={t('credentialDelete')}
                  onDeleted={onDeleted}
                />
              </>
            }
          />
        )}
      </div>
      <ErrorNotice error={error} />
      {credential && (
        <CredentialView
          credential={credential}
          remedies={
            <>
              <PossessionNotice id={id} />
              <AddKey count={credential.verdict.reason === 'needs-key' ? 1 : 0} />
              <ForgetKey credential={credential} />
              {isOpenedHere && <SaveSealingKeys ids={[id]} />}
              <NotStamped credentials={data.items} />
            </>
          }
        />
      )}
    </div>
  );
}
