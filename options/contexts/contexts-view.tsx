import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { AddContext } from './add-context.tsx';
import { AddedContexts, BundledContexts } from './context-list.tsx';
import { OnlineSetting } from './online-setting.tsx';
import './contexts.css';

export function ContextsView(): JSX.Element {
  const [url, setUrl] = useState('');
  const urlField = useRef<HTMLInputElement>(null);
  const missing = useLoad(() => ask('facets'), []).data?.missingContexts ?? [];

  function choose(wanted: string): void {
    setUrl(wanted);
    urlField.current?.focus();
  }

  return (
    <div class="contexts stack loose">
      <ViewHeader title={t('contextsTitle')} intro={t('contextsIntro')} />
      <OnlineSetting />
      {missing.length > 0 && (
        <Section title={t('contextsWaitingTitle')} hint={t('contextsWaitingHint')}>
          <ul class="card list">
            {missing.map((wanted) => (
              <li key={wanted} class="row">
                <Icon name="warning" />
                <span class="grow">
                  <Untrusted text={wanted} />
                </span>
                <button
                  class="small"
                  aria-label={t('contextsChooseFor', { url: wanted })}
                  onClick={() => choose(wanted)}
                >
                  {t('contextsChoose')}
                </button>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <Section title={t('contextsAddTitle')} hint={t('contextsAddHint')}>
        <AddContext url={url} onUrl={setUrl} urlField={urlField} />
      </Section>
      <Section title={t('contextsAddedTitle')}>
        <AddedContexts />
      </Section>
      <BundledContexts />
    </div>
  );
}

function Section(props: {
  title: string;
  hint?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="stack" aria-label={props.title}>
      <div class="stack tight">
        <h2>{props.title}</h2>
        {props.hint && <p class="muted">{props.hint}</p>}
      </div>
      {props.children}
    </section>
  );
}
