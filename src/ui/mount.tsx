import { type JSX, render } from 'preact';
import { t, textLanguage } from '../i18n/text.ts';
import { LockStateProvider } from './hooks/lock-state.ts';
import { SamplesProvider } from './hooks/samples.ts';
import { SignersProvider } from './hooks/signers.ts';
import './controls/theme.css';
import './controls/controls.css';
import './controls/layout.css';

export function mount(app: JSX.Element): void {
  document.documentElement.lang = textLanguage();
  document.title = t('extensionName');
  // Asks the browser not to evict the wallet when disk space runs low.
  void navigator.storage.persist();
  render(
    <LockStateProvider>
      <SignersProvider>
        <SamplesProvider>{app}</SamplesProvider>
      </SignersProvider>
    </LockStateProvider>,
    document.body,
  );
}
