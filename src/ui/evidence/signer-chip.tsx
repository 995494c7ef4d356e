import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { fingerprint } from '../../base/fingerprint.ts';
import type { Signer as Certified } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { likenessOf } from '../../inspect/nickname.ts';
import type { Signer } from '../../wallet/model.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { useSigners } from '../hooks/signers.ts';
import { SampleBadge } from './sample-badge.tsx';
import './evidence.css';

/** The user's name for a signer, its certified name or domain, or words that tell it from others. */
export function signerText(
  issuer: string,
  signers?: ReadonlyMap<string, Signer>,
  certified?: Certified,
): string {
  const domain = /^dns:(.+)/.exec(issuer)?.[1];
  const confirmed = certified?.list === undefined ? domain : certified.name;
  return (
    signers?.get(issuer)?.name ??
    confirmed ??
    t('signerNickname', { words: likenessOf(issuer).nickname })
  );
}

/** Who a key is to the user. It says nothing of any signature or of trust: a mark does. */
export function SignerChip({
  issuer,
  certified,
}: {
  issuer: string;
  certified?: Certified;
}): JSX.Element {
  return (
    <span class="signer" title={fingerprint(issuer)}>
      <SignerPicture issuer={issuer} />
      <Untrusted text={signerText(issuer, useSigners(), certified)} />
      <SampleBadge issuer={issuer} />
    </span>
  );
}

/** A name that nothing confirms. It has no picture, so it cannot pass for a known signer. */
export function StatedSigner({ name }: { name: string }): JSX.Element {
  return (
    <>
      <q>
        <Untrusted text={name} />
      </q>{' '}
      <span class="badge caution">{t('signerUnconfirmed')}</span>
    </>
  );
}

export function SignerPicture({ issuer }: { issuer: string }): JSX.Element {
  const { hue, cells } = useMemo(() => likenessOf(issuer), [issuer]);
  return (
    <svg class="signer-picture" viewBox="-1 -1 7 7" aria-hidden="true">
      <rect x="-1" y="-1" width="7" height="7" rx="1.5" fill={`hsl(${hue} 45% 88%)`} />
      <path d={cells.map(([x, y]) => `M${x} ${y}h1v1h-1z`).join('')} fill={`hsl(${hue} 55% 34%)`} />
    </svg>
  );
}
