import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';

const TYPING_PAUSE_MS = 300;

/** Always one line, so that the warning does not move the form under the pointer. */
export function PassphraseAdvice({ passphrase }: { passphrase: string }): JSX.Element {
  const [isWeak, setWeak] = useState(false);
  useEffect(() => {
    async function estimate(): Promise<void> {
      // Its word lists are half a megabyte.
      setWeak(passphrase !== '' && (await import('./guessable.ts')).isGuessable(passphrase));
    }
    // Leaving the page fails the import, and the form works without advice.
    const timer = setTimeout(() => void estimate().catch(() => {}), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [passphrase]);

  return (
    <p class={`passphrase-advice row small ${isWeak ? 'weak' : 'muted'}`} aria-live="polite">
      <Icon name={isWeak ? 'warning' : 'info'} />
      {t(isWeak ? 'passphraseWeak' : 'passphraseAdvice')}
    </p>
  );
}
