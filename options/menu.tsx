import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { t } from '../src/i18n/text.ts';
import { Icon } from '../src/ui/controls/icon.tsx';
import { LockButton } from '../src/ui/safekeeping/unlock.tsx';
import { go } from './router.ts';
import { SECTIONS, type ViewName, viewNamed, VIEWS, viewsIn } from './views.ts';

export function Menu({ current }: { current: ViewName }): JSX.Element {
  return (
    <nav class="menu" aria-label={t('extensionName')}>
      <div class="brand row">
        <img src="../icons/48.png" alt="" width="24" height="24" />
        {t('extensionName')}
      </div>
      {Object.entries(SECTIONS).map(([section, { title, icon }]) => {
        const views = viewsIn(section);
        const isOpen = views.includes(current);
        const isListed = isOpen && views.length > 1;
        return (
          <Fragment key={section}>
            <ViewLink view={viewNamed(section)} current={isOpen && (isListed ? 'true' : 'page')}>
              <Icon name={icon} />
              {t(title)}
            </ViewLink>
            {isListed && (
              <div class="submenu" role="group" aria-label={t(title)}>
                {views.map((view) => (
                  <ViewLink key={view} view={view} current={view === current && 'page'}>
                    {t(VIEWS[view].title)}
                  </ViewLink>
                ))}
              </div>
            )}
          </Fragment>
        );
      })}
      <div class="menu-foot">
        <ViewLink view="help" current={current === 'help' && 'page'}>
          <Icon name="unknown" />
          {t('viewHelp')}
        </ViewLink>
        <LockButton />
      </div>
    </nav>
  );
}

function ViewLink(props: {
  view: ViewName;
  current: 'page' | 'true' | false;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <a
      href={`#${props.view}`}
      aria-current={props.current || undefined}
      onClick={(event) => {
        event.preventDefault();
        go({ view: props.view });
      }}
    >
      {props.children}
    </a>
  );
}
