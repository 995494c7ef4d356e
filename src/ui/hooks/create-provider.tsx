import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';

type Provider = (props: { children: ComponentChildren }) => JSX.Element;

/**
 * Lifts work out of the views that use it. The provider goes around the whole page and draws nothing,
 * so the work outlasts a change of view or a lock, and a view finds its progress or result again.
 */
export function createProvider<Work>(useWork: () => Work): [Provider, () => Work] {
  const Kept = createContext<Work | undefined>(undefined);
  return [
    ({ children }) => <Kept.Provider value={useWork()}>{children}</Kept.Provider>,
    () => useContext(Kept) as Work,
  ];
}
