import type { KeyFile } from '../src/attest/key-file.ts';
import { messageOf } from '../src/base/errors.ts';
import { attest, type Attested, type Attesting, sealingKeyFiles } from '../src/wallet/attest.ts';
import { readSettings } from '../src/wallet/collections.ts';
import {
  createSigningKey,
  exportSigningKey,
  importSigningKey,
  listSigningKeys,
  type OwnKey,
  renameSigningKey,
  retireSigningKey,
} from '../src/wallet/signing-keys.ts';
import { stamp, type Stamped } from '../src/wallet/timestamps.ts';
import { asJob } from './jobs.ts';
import { fetchUntil } from './online-checks.ts';
import { openWallet } from './session.ts';

/** For the extension's own pages alone. A key is named by its `issuer` throughout. */
export const attestingHandlers = {
  /**
   * The user's keys, retired ones included, the oldest first. Empty before the first signature.
   * To hand out a public key, give its `issuer` and `name` to `writeSignerList`.
   */
  async signingKeys(): Promise<OwnKey[]> {
    return listSigningKeys(await openWallet());
  },

  /** Makes a key, and a trusted signer of that name. Throws `bad-key-name`. */
  async createSigningKey({ name }: { name: string }): Promise<OwnKey> {
    return createSigningKey(await openWallet(), name);
  },

  /**
   * Adds the key in the text of a PKCS #8 PEM file. One that is held already comes back unchanged,
   * even if retired. Throws `bad-signing-key`, whose message says what the file is, or `bad-key-name`.
   */
  async importSigningKey({ pem, name }: { pem: string; name: string }): Promise<OwnKey> {
    return importSigningKey(await openWallet(), pem, name);
  },

  /** The private key as unencrypted PKCS #8 PEM. Warn first: whoever has it can sign as the user. */
  async exportSigningKey({ issuer }: { issuer: string }): Promise<string> {
    return exportSigningKey(await openWallet(), issuer);
  },

  /** Renames its signer too. Throws `bad-key-name`. */
  async renameSigningKey({ issuer, name }: { issuer: string; name: string }): Promise<void> {
    await renameSigningKey(await openWallet(), issuer, name);
  },

  /**
   * For good: it signs no more here, and neither an import nor a restore brings it back. What it
   * signed stays verified and trusted, and nobody else is told.
   */
  async retireSigningKey({ issuer }: { issuer: string }): Promise<void> {
    await retireSigningKey(await openWallet(), issuer);
  },

  /**
   * Signs the drafts and relations as of now, verifies them, and commits them with any sealing keys:
   * all or none. The first use makes a key. To confirm, dispute or correct a value is to attest the
   * same attribute of the same file. `src/attest/file.ts` proposes a file's drafts; call `linkFile`
   * afterwards for a file whose bytes are at hand.
   *
   * The batch is then stamped if `stamp` says so, or else if the setting `stampWhatISign` does.
   * `stamping` tells how that went; it never fails the call. For work that takes several calls, pass
   * `stamp: false` and give all the ids to `stamp`, so that they make one tree.
   *
   * Cancelled before the commit, it keeps nothing. After it, only the timestamp is given up.
   *
   * Throws `bad-statement`, `choose-key` (several keys, and no `signer`), `key-retired` or `no-such-key`.
   *
   * @example
   * const drafts = draftsAbout(cids.raw, fileAttributes(cids, file));
   * drafts.push({ subject: cids.raw, attribute: 'source', value: name, seal: 'salted' });
   * const { ids, stamping } = await call('attest', { signer, drafts });
   */
  attest({
    jobId,
    ...input
  }: Attesting & { stamp?: boolean; jobId?: string }): Promise<Attested & { stamping?: Stamped }> {
    return asJob(jobId, async (signal) => {
      const wallet = await openWallet();
      const isStamped = input.stamp ?? (await readSettings(wallet)).stampWhatISign === true;
      const attested = await attest(wallet, input, signal);
      if (!isStamped) return attested;
      // A page repeats a call that finds the wallet locked, and would sign the batch twice.
      const stamping = await stamp(wallet, attested.ids, fetchUntil(signal)).catch(
        (error: unknown) => ({
          stamped: 0,
          unstamped: attested.ids.length,
          failures: signal.aborted ? [] : [messageOf(error)],
        }),
      );
      return { ...attested, stamping };
    });
  },

  /** Starling's `.key` file for each of these credentials that is sealed and that the wallet can open. */
  async exportSealingKeys({ ids }: { ids: string[] }): Promise<KeyFile[]> {
    return sealingKeyFiles(await openWallet(), ids);
  },
};
