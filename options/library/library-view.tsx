import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { UndoNotice } from '../../src/ui/library/removal.tsx';
import { WithClaimDialog } from '../attest/claim-dialog.tsx';
import type { ViewProps } from '../router.ts';
import { SampleNotice } from '../welcome/sample.tsx';
import { FileBrowser } from './file-browser.tsx';
import { FilePage } from './file-page.tsx';
import './library-view.css';

export function LibraryView({ destination }: ViewProps): JSX.Element {
  const { file } = destination;
  // Asking for a signer's files starts the search afresh.
  const start = useRef(destination);
  if (destination.signer !== undefined) start.current = destination;
  return (
    <>
      <SampleNotice file={file} />
      <FileBrowser key={start.current} signer={start.current.signer} away={file !== undefined} />
      {file !== undefined && (
        <WithClaimDialog key={file}>
          <FilePage fileKey={file} destination={destination} />
        </WithClaimDialog>
      )}
      <UndoNotice />
    </>
  );
}
