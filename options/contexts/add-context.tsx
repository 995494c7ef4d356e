import type { JSX, Ref } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { Hash } from './context-list.tsx';
import { fetchContext, hashOf, pinContext, readContextFile } from './pin.ts';

interface Props {
  url: string;
  onUrl: (url: string) => void;
  urlField: Ref<HTMLInputElement>;
}

export function AddContext({ url, onUrl, urlField }: Props): JSX.Element {
  const [text, setText] = useState('');
  const hash = useMemo(() => hashOf(text), [text]);
  const address = url.trim();

  // One action for all three steps, so that only the latest one's outcome is shown.
  const step = useAction(async (work: () => Promise<'added' | void>) => work());
  const load = (read: () => Promise<string>): void => step.run(async () => setText(await read()));
  const add = (event: Event): void => {
    event.preventDefault();
    step.run(async () => {
      await pinContext(address, text);
      onUrl('');
      setText('');
      return 'added';
    });
  };

  return (
    <form class="card stack" autocomplete="off" onSubmit={add}>
      <label class="field">
        {t('contextsAddress')}
        <input
          ref={urlField}
          type="text"
          inputMode="url"
          autocomplete="off"
          spellcheck={false}
          placeholder="https://"
          value={url}
          onInput={({ currentTarget }) => onUrl(currentTarget.value)}
        />
      </label>
      <label class="field">
        {t('contextsText')}
        <textarea
          class="mono"
          rows={5}
          autocomplete="off"
          spellcheck={false}
          placeholder={t('contextsTextPlaceholder')}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      {text && (
        <div class="stack tight">
          <span class="small">{t('contextsWillPin')}</span>
          <Hash hex={hash} />
        </div>
      )}
      <div class="row wrap">
        <FileButton
          label={t('contextsChooseFile')}
          disabled={step.busy}
          onFiles={([file]) => file && load(() => readContextFile(file))}
        />
        <button
          type="button"
          disabled={!address || step.busy}
          onClick={() => load(() => fetchContext(address))}
        >
          {t('contextsFetch')}
        </button>
        <span class="grow" />
        <button class="primary" disabled={!address || !text || step.busy}>
          {t('contextsAdd')}
        </button>
      </div>
      <ErrorNotice error={step.error} />
      <div role="status" class="contexts-outcome">
        {step.result === 'added' && <Notice tone="good">{t('contextsAdded')}</Notice>}
      </div>
    </form>
  );
}
