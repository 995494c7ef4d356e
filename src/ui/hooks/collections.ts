import { ask, call } from '../../messaging/worker.ts';
import type { Changes } from '../../wallet/collections.ts';
import type { Collections, PageCollection, Settings } from '../../wallet/model.ts';
import { type Loaded, useLoad } from './use-load.ts';

export async function readCollection<Name extends PageCollection>(
  name: Name,
  through = call,
): Promise<Map<string, Collections[Name]>> {
  return new Map((await through('readCollection', { name })) as [string, Collections[Name]][]);
}

export function useCollection<Name extends PageCollection>(
  name: Name,
): Loaded<Map<string, Collections[Name]>> {
  return useLoad(() => readCollection(name, ask), [name]);
}

export function changeCollection<Name extends PageCollection>(
  name: Name,
  changes: Changes<Name>,
): Promise<void> {
  return call('changeCollection', { name, changes });
}

/** Absent until loaded. A setting that is absent from it has its default. */
export function useSettings(): Partial<Settings> | undefined {
  const { data } = useCollection('settings');
  return data && Object.fromEntries(data);
}

/** `null` goes back to the default. */
export function changeSetting<Name extends keyof Settings>(
  name: Name,
  value: Settings[Name] | null,
): Promise<void> {
  return changeCollection('settings', [[name, value]]);
}
