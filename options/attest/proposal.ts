import { fileAttributes } from '../../src/attest/file.ts';
import { withoutSecrets } from '../../src/capture/address.ts';
import type { AddedFile } from '../../src/import/added-file.ts';
import type { Said } from './typed-claim.ts';

/** What the wallet itself knows of one file, and offers for signing. */
export interface Proposal {
  subject: string;
  name: string;
  claims: Said[];
}

/** One for each file that was read. Files with the same bytes are one, under the first one's name. */
export function propose(files: AddedFile[]): Proposal[] {
  const proposals = new Map<string, Proposal>();
  for (const { name, content, link, downloadedAt, examined } of files) {
    if (!examined || proposals.has(examined.cids.raw)) continue;
    const type = examined.isWebPage ? 'text/html' : content?.type;
    const address = withoutSecrets(link?.url);
    const attributes = {
      ...fileAttributes(examined.cids, { name, type }),
      ...(address && { original_url: address }),
      ...(address && downloadedAt && { captured_at: downloadedAt }),
    };
    const claims = Object.entries(attributes).map(([attribute, value]) => ({ attribute, value }));
    proposals.set(examined.cids.raw, { subject: examined.cids.raw, name, claims });
  }
  return [...proposals.values()];
}
