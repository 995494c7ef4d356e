import { useEffect, useState } from 'preact/hooks';

/** Longer than a double click, whose second half a page could aim at this window. */
const ARMING_MS = 800;
/** Focus may never return, as in a headless browser, so a window left in sight arms in the end. */
const UNFOCUSED_MS = 5000;

/**
 * Whether a click can be meant for this window. It disarms as the window leaves the front, so that
 * coming back finds it disabled already. One that armed without focus may have done so behind a
 * cover, so focus disarms that too, unless the pointer has been resting on it.
 */
export function useArmed(): boolean {
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    const unmounted = new AbortController();
    const { signal } = unmounted;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isArmed = false;
    let pointedAtSince = Infinity;

    const disarmFor = (delay: number): void => {
      clearTimeout(timer);
      setArmed((isArmed = false));
      pointedAtSince = Infinity;
      if (!document.hidden) timer = setTimeout(() => setArmed((isArmed = true)), delay);
    };
    const onFocus = (): void => {
      const isInPlainSight = performance.now() - pointedAtSince >= ARMING_MS;
      if (!isArmed || !isInPlainSight) disarmFor(ARMING_MS);
    };
    const onPointer = ({ type, timeStamp }: PointerEvent): void => {
      pointedAtSince = type === 'pointerleave' ? Infinity : Math.min(pointedAtSince, timeStamp);
    };

    disarmFor(ARMING_MS);
    addEventListener('blur', () => disarmFor(UNFOCUSED_MS), { signal });
    addEventListener('focus', onFocus, { signal });
    document.addEventListener('visibilitychange', () => disarmFor(ARMING_MS), { signal });
    document.documentElement.addEventListener('pointermove', onPointer, { signal });
    document.documentElement.addEventListener('pointerleave', onPointer, { signal });
    return () => {
      unmounted.abort();
      clearTimeout(timer);
    };
  }, []);
  return armed;
}
