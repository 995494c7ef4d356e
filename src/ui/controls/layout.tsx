import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';

/** The top of a view in the options page. */
export function ViewHeader(props: {
  title: ComponentChildren;
  intro?: ComponentChildren;
  actions?: ComponentChildren;
}): JSX.Element {
  return (
    <header class="view-header">
      <div class="grow">
        <h1>{props.title}</h1>
        {props.intro && <p class="muted">{props.intro}</p>}
      </div>
      {props.actions && <div class="row wrap">{props.actions}</div>}
    </header>
  );
}

export function EmptyState(props: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty-state">
      <Icon name={props.icon} />
      <strong>{props.title}</strong>
      {props.children && <div class="muted">{props.children}</div>}
    </div>
  );
}
