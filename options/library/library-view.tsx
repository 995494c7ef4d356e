import type { JSX } from 'preact';
import { UndoNotice } from '../../src/ui/library/removal.tsx';
import type { ViewProps } from '../views.ts';
import { FileBrowser } from './file-browser.tsx';
import { FilePage } from './file-page.tsx';
import './library-view.css';

export function LibraryView({ destination }: ViewProps): JSX.Element {
  const { file, signer } = destination;
  return (
    <>
      {/* Hidden rather than removed, so that the search and the selection are there on return. */}
      <div hidden={file !== undefined}>
        <FileBrowser signer={signer} />
      </div>
      {file !== undefined && <FilePage key={file} fileKey={file} destination={destination} />}
      <UndoNotice />
    </>
  );
}
