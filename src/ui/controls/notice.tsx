import type { ComponentChildren, JSX } from 'preact';
import { messageOf } from '../../base/errors.ts';
import { Icon, type IconName } from './icon.tsx';
import { Untrusted } from './untrusted.tsx';

const ICONS = {
  neutral: 'info',
  info: 'info',
  good: 'pass',
  caution: 'warning',
  bad: 'fail',
} satisfies Record<string, IconName>;

interface Props {
  tone?: keyof typeof ICONS;
  children: ComponentChildren;
  actions?: ComponentChildren;
}

export function Notice({ tone = 'info', children, actions }: Props): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div class="grow">{children}</div>
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}

/** Shows nothing when there is no error. */
export function ErrorNotice({ error }: { error: unknown }): JSX.Element | null {
  if (error === undefined) return null;
  return (
    <Notice tone="bad">
      <Untrusted text={messageOf(error)} />
    </Notice>
  );
}
