import { type Listed, type Listing, listFiles } from '../src/wallet/list.ts';
import { type OpenedFile, openFile, openRechecked } from '../src/wallet/open-file.ts';
import { pauseRecheck, recheckFirstOf } from '../src/wallet/recheck.ts';
import { openWallet } from './session.ts';

/** What the list and a file's page ask for, which must not wait for the whole wallet or file. */
export const libraryHandlers = {
  async listFilesAtOnce(listing: Listing): Promise<Listed> {
    return listFiles(await openWallet(), { ...listing, atOnce: true });
  },

  async openFile({ key }: { key: string }): Promise<OpenedFile> {
    return openFile(await openWallet(), key);
  },

  async openRechecked({ key }: { key: string }): Promise<OpenedFile> {
    return openRechecked(await openWallet(), key);
  },

  /** For the files in sight. One call may not reach them all. */
  async recheckFirstOf({ keys }: { keys: string[] }): Promise<void> {
    await recheckFirstOf(await openWallet(), keys);
  },

  async pauseRecheck({ isPaused }: { isPaused: boolean }): Promise<void> {
    await pauseRecheck(await openWallet(), isPaused);
  },
};
