/** Keeps what `load` gives. Even for a loaded module, `import()` can cost more than a signature. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => (loading ??= load());
}
