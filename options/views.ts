import type { ComponentType } from 'preact';
import type { TextKey } from '../src/i18n/text.ts';
import type { Destination } from '../src/messaging/destination.ts';
import type { IconName } from '../src/ui/controls/icon.tsx';
import { CheckView } from './check/check-view.tsx';
import { ContextsView } from './contexts/contexts-view.tsx';
import { HistoryView } from './history/history-view.tsx';
import { LibraryView } from './library/library-view.tsx';
import type { ViewProps } from './router.ts';
import { SaveView } from './save/save-view.tsx';
import { SecurityView } from './security/security-view.tsx';
import { SignersView } from './signers/signers-view.tsx';
import { SitesView } from './sites/sites-view.tsx';
import { SourcesView } from './sources/sources-view.tsx';

interface View {
  title: TextKey;
  /** A view without one is not in the menu. */
  icon?: IconName;
  component: ComponentType<ViewProps>;
}

/** In the order of the menu. */
export const VIEWS: Partial<Record<Destination['view'], View>> = {
  library: { title: 'viewLibrary', icon: 'library', component: LibraryView },

  check: { title: 'viewCheck', icon: 'fileCheck', component: CheckView },
  signers: { title: 'viewSigners', icon: 'person', component: SignersView },
  sources: { title: 'viewSources', icon: 'server', component: SourcesView },
  sites: { title: 'sitesView', icon: 'globe', component: SitesView },
  history: { title: 'sharingHistory', icon: 'share', component: HistoryView },
  contexts: { title: 'contextsView', icon: 'braces', component: ContextsView },

  save: { title: 'viewSave', component: SaveView },
  security: { title: 'viewSecurity', icon: 'lock', component: SecurityView },
};
