import type { TrustList } from '../../../trust-list.ts';

/** The SDK fetches what a file names unless it is told not to, and it ignores a misspelt key. */
const OFFLINE = {
  verify: { remote_manifest_fetch: false, ocsp_fetch: false },
  core: { allowed_network_hosts: [], decode_identity_assertions: false },
};

/** For a reading that only shows what a store says. It verifies nothing, and takes half the time. */
export const UNVERIFIED = JSON.stringify({
  ...OFFLINE,
  verify: { ...OFFLINE.verify, verify_after_reading: false },
});

/** The SDK's settings. Each list goes by its position, which the SDK gives back. */
export function settingsFor(lists: TrustList[] = []): string {
  const anchors = lists.flatMap((list, position) => {
    const { kind, signerAnchors = '', allowedSigners, keyUsages } = list;
    const timestampAnchors = list.timestampAnchors ?? (kind === 'interim' && signerAnchors);
    const trust_uri = String(position);
    const signers = {
      trust_kind: 'manifest',
      trust_uri,
      trust_anchors: signerAnchors,
      allowed_list: allowedSigners,
      trust_config: keyUsages,
    };
    return [
      ...(signerAnchors || allowedSigners ? [signers] : []),
      ...(timestampAnchors
        ? [{ trust_kind: 'tsa', trust_uri: `tsa ${position}`, trust_anchors: timestampAnchors }]
        : []),
    ];
  });
  return JSON.stringify({ ...OFFLINE, ...(anchors.length > 0 && { trust: { anchors } }) });
}
