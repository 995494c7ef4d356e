import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { toBase64 } from '../../src/base/bytes.ts';
import { t } from '../../src/i18n/text.ts';
import { askAgainIfStopped } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { changeSetting, useSettings } from '../../src/ui/hooks/collections.ts';
import './media.css';

interface Props {
  /** The credential that holds it, and its name there. */
  id: string;
  name: string;
}

/** A signed thumbnail. Nothing is drawn, or even read, until the setting is known to allow it. */
export function Thumbnail(props: Props): JSX.Element | null {
  const settings = useSettings();
  const [isAskedFor, setAskedFor] = useState(false);
  if (!settings) return null;
  if (settings.hideThumbnails && !isAskedFor) {
    return (
      <button type="button" class="thumbnail withheld" onClick={() => setAskedFor(true)}>
        <Icon name="eye" />
        {t('thumbnailShow')}
      </button>
    );
  }
  function hide(): void {
    setAskedFor(false);
    void changeSetting('hideThumbnails', true);
  }
  return (
    <SignedPicture {...props}>
      <button type="button" class="link small" onClick={hide}>
        {t('thumbnailsHide')}
      </button>
    </SignedPicture>
  );
}

/** The same in a small place, where a hidden one leaves no trace. */
export function SmallThumbnail(props: Props): JSX.Element | null {
  const settings = useSettings();
  return settings && !settings.hideThumbnails ? <SignedPicture {...props} /> : null;
}

function SignedPicture({
  id,
  name,
  children,
}: Props & { children?: JSX.Element }): JSX.Element | null {
  const [source, setSource] = useState<string>();
  // Not `useLoad`: the picture cannot change, and reading it means judging its credential again.
  useEffect(() => {
    askAgainIfStopped('thumbnail', { id, name }).then(
      (found) => setSource(found && `data:${found.mediaType};base64,${toBase64(found.bytes)}`),
      () => setSource(undefined),
    );
  }, [id, name]);
  if (!source) return null;
  return (
    <span class="thumbnail">
      <img src={source} alt={t('thumbnailAlt')} onError={() => setSource(undefined)} />
      {children}
    </span>
  );
}
