import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { DropZone } from '../../src/ui/controls/drop-zone.tsx';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { Notice } from '../../src/ui/controls/notice.tsx';
import type { ViewProps } from '../router.ts';
import { DownloadCheck, FileCheck } from './file-check.tsx';
import './check.css';

export function CheckView({ destination }: ViewProps): JSX.Element {
  const { url, name, frame, claimedCids = [] } = destination;
  const [files, setFiles] = useState<File[]>([]);
  useEffect(() => setFiles([]), [destination]);
  const [file] = files;

  return (
    <>
      <ViewHeader title={t('viewCheck')} intro={t('checkIntro')} />
      <DropZone onDrop={(data) => setFiles([...data.files])}>
        <div class="row wrap">
          <FileButton label={t('checkChoose')} primary={!url} onFiles={setFiles} />
          <p class="muted">{t('checkDropHint')}</p>
        </div>
      </DropZone>
      {files.length > 1 && <Notice>{t('checkOneAtATime')}</Notice>}
      {file ? (
        <FileCheck key={file} file={file} claimedCids={claimedCids} />
      ) : url ? (
        <DownloadCheck
          key={destination}
          destination={destination}
          url={url}
          name={name}
          frame={frame}
          claimedCids={claimedCids}
        />
      ) : (
        <EmptyState icon="fileCheck" title={t('checkEmpty')}>
          {t('checkEmptyHint')}
        </EmptyState>
      )}
    </>
  );
}
