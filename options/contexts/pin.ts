import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex, toUtf8 } from '../../src/base/bytes.ts';
import { download } from '../../src/base/download.ts';
import { CodedError } from '../../src/base/errors.ts';
import { contextKey } from '../../src/credential/contexts/unversioned.ts';
import { mayAsk } from '../../src/credential/online/addresses.ts';
import { t } from '../../src/i18n/text.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { call } from '../../src/messaging/worker.ts';
import { changeCollection, readCollection } from '../../src/ui/hooks/collections.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';

const MAX_CONTEXT_MIB = 2;
const MAX_CONTEXT_BYTES = MAX_CONTEXT_MIB * 1024 * 1024;

export function hashOf(text: string): string {
  return toHex(sha256(toUtf8(text)));
}

export async function readContextFile(file: Blob): Promise<string> {
  checkSize(file.size);
  return textOf(new Uint8Array(await file.arrayBuffer()));
}

/**
 * Call it straight from a click. Without access to the host, Firefox would send an `Origin` that
 * is unique to this installation.
 */
export async function fetchContext(url: string): Promise<string> {
  if (!mayAsk(url)) throw new CodedError('not-https', t('contextsNotHttps'));
  await requireHostAccess([url]);
  const init = { headers: { accept: 'application/ld+json, application/json' } };
  // Permanent addresses redirect, but a text that came in clear could be anybody's.
  const onResponse = (response: Response): void => {
    if (!mayAsk(response.url)) throw new CodedError('not-https', t('contextsNotHttps'));
  };
  try {
    return textOf(
      await download(url, { fetch: fetchPrivately, maxBytes: MAX_CONTEXT_BYTES, init, onResponse }),
    );
  } finally {
    await call('releaseHost', { address: url });
  }
}

/**
 * Stores a context for good: the same address never comes to mean another text unnoticed. Versions
 * of the unversioned context stand side by side.
 */
export async function pinContext(url: string, original: string): Promise<void> {
  checkSize(original.length);
  const text = original.replace(/^\uFEFF/, '');
  const { checkContext } = await import('../../src/credential/check-context.ts');
  await checkContext(url, text);

  const hash = hashOf(original);
  const key = contextKey(url, hash);
  const pinned = (await readCollection('contexts')).get(key);
  if (pinned && pinned.sha256 !== hash) throw new CodedError('pinned', t('contextsAlreadyAdded'));
  const context = pinned ?? { text, sha256: hash, addedAt: new Date().toISOString() };
  await changeCollection('contexts', [[key, context]]);
}

function checkSize(size: number): void {
  if (size <= MAX_CONTEXT_BYTES) return;
  throw new CodedError('too-large', t('contextsTooLarge', { size: MAX_CONTEXT_MIB }));
}

function textOf(bytes: Uint8Array): string {
  try {
    return fromUtf8(bytes);
  } catch (cause) {
    throw new CodedError('not-utf8', t('contextsNotUtf8'), { cause });
  }
}
