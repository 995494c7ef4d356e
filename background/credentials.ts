import type { Thumbnail } from '../src/credential/examination.ts';
import { announce } from '../src/messaging/news.ts';
import { checkOver } from '../src/messaging/signature-thread.ts';
import { checkOnline } from '../src/wallet/check-online.ts';
import {
  forgetUnusedLinks,
  linkedKeys,
  linkFile,
  linkFiles,
  unusedLinks,
} from '../src/wallet/links.ts';
import { describeFiles, type Listing, listFiles } from '../src/wallet/list.ts';
import type {
  Facets,
  FileLink,
  FileSummary,
  Held,
  HeldInFull,
  Offer,
  Page,
  Preview,
  SaveResult,
  Selection,
} from '../src/wallet/model.ts';
import { idsOfSelection, judgePage, toHeld, toHeldInFull } from '../src/wallet/read.ts';
import { type Reach, reachOf, type Removal, remove } from '../src/wallet/remove.ts';
import { preview, save } from '../src/wallet/save.ts';
import { facets } from '../src/wallet/search.ts';
import { transaction } from '../src/wallet/transaction.ts';
import { emptyOldTrash, undoRemoval } from '../src/wallet/trash.ts';
import type { Wallet } from '../src/wallet/wallet.ts';
import { asJob } from './jobs.ts';
import { fetchForCheck } from './online-checks.ts';
import { onWalletOpened, openWallet, walletIfUnlocked, warnUnlessLocked } from './session.ts';

type PagedSelection = Selection & { after?: string; limit?: number };

type Removing = Selection & { token: string; jobId?: string };

interface Saving {
  offers: Offer[];
  keepInvalid?: boolean;
  /** A thread that the page lends for checking signatures. */
  thread?: MessagePort;
  checkId?: string;
}

onWalletOpened(emptyTrashWhenDue);

export const credentialHandlers = {
  async save({ offers, keepInvalid, thread, checkId }: Saving): Promise<SaveResult> {
    const fetch = fetchForCheck(checkId);
    try {
      return await save(await openWallet(), offers, {
        keepInvalid,
        fetch,
        checkSignature: thread && checkOver(thread),
      });
    } finally {
      thread?.close();
    }
  },

  /** Works while locked. */
  async preview({ credentials, answers }: Omit<Offer, 'capture'>): Promise<Preview[]> {
    return preview(await walletIfUnlocked(), credentials, answers);
  },

  async listFiles(listing: Listing): Promise<Page<FileSummary>> {
    return listFiles(await openWallet(), listing);
  },

  async describeFiles({ keys }: { keys: string[] }): Promise<FileSummary[]> {
    return describeFiles(await openWallet(), keys);
  },

  async facets(): Promise<Facets> {
    return facets(await openWallet());
  },

  async credentials(selection: PagedSelection): Promise<Page<Held>> {
    const { items, next } = await judgeSelection(selection);
    return { items: items.map(toHeld), next };
  },

  async credentialsInFull(selection: PagedSelection): Promise<Page<HeldInFull>> {
    const { items, next } = await judgeSelection(selection);
    return { items: items.map(toHeldInFull), next };
  },

  /** A picture that the credential's `details` name. Nothing unless it is a raster image. */
  async thumbnail({ id, name }: { id: string; name: string }): Promise<Thumbnail | undefined> {
    const { items } = await judgeSelection({ ids: [id] });
    return items[0]?.examination.thumbnail?.(name);
  },

  async checkOnline({
    ids,
    checkId,
    allowHosts,
  }: {
    ids: string[];
    checkId?: string;
    allowHosts?: string[];
  }): Promise<Held[]> {
    const fetch = fetchForCheck(checkId);
    return checkOnline(await openWallet(), ids, { fetch, allowHosts });
  },

  async reachOfRemoval(selection: Selection): Promise<Reach> {
    return reachOf(await openWallet(), selection);
  },

  remove({ token, jobId, ...selection }: Removing): Promise<Removal> {
    return asJob(jobId, async (signal) => {
      const wallet = await openWallet();
      const onProgress = (done: number): void => announce({ topic: 'removing', done });
      const removal = await remove(wallet, selection, token, { signal, onProgress });
      emptyTrashWhenDue(wallet).catch(warnUnlessLocked);
      return removal;
    });
  },

  async undoRemoval({ token }: { token: string }): Promise<void> {
    await undoRemoval(await openWallet(), token);
  },

  /** `cids`: canonical, computed from one file's bytes, the raw one first. */
  async linkFile({ cids }: { cids: string[] }): Promise<void> {
    await linkFile(await openWallet(), cids);
  },

  async linkFiles({ files }: { files: string[][] }): Promise<void> {
    await linkFiles(await openWallet(), files);
  },

  async unusedLinks(): Promise<FileLink[]> {
    return unusedLinks(await openWallet());
  },

  async forgetUnusedLinks(): Promise<void> {
    await forgetUnusedLinks(await openWallet());
  },

  async linkedKeys({ keys }: { keys: string[] }): Promise<string[]> {
    const wallet = await openWallet();
    return transaction(wallet, () => linkedKeys(wallet, keys));
  },
};

async function judgeSelection(selection: PagedSelection): ReturnType<typeof judgePage> {
  const wallet = await openWallet();
  return judgePage(wallet, await idsOfSelection(wallet, selection), selection);
}

/** A stopped worker loses the timer, and the next one looks again. */
async function emptyTrashWhenDue(wallet: Wallet): Promise<void> {
  const waitMs = await emptyOldTrash(wallet);
  if (waitMs > 0) setTimeout(() => void emptyTrashWhenDue(wallet).catch(warnUnlessLocked), waitMs);
}
