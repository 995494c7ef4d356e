import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { useSamples } from '../hooks/samples.ts';

/** Marks a file, by its key, or a signer as part of the sample. Draws nothing for any other. */
export function SampleBadge(props: { file?: string; issuer?: string }): JSX.Element | null {
  const { file = '', issuer = '' } = props;
  const isSample = useSamples().some(
    ({ files, signers }) => files.includes(file) || signers.includes(issuer),
  );
  return isSample ? <span class="badge info sample">{t('sampleBadge')}</span> : null;
}
