/* global importScripts -- This file is the first part of the built worker. */
globalThis.chunks = (() => {
  const factories = new Map();
  const modules = new Map();
  /** For each chunk that is loaded on demand, the files that hold it and its imports. */
  let needs;

  function require(path) {
    const name = path.replace('./', '');
    if (!modules.has(name)) {
      const module = { exports: {} };
      factories.get(name)(require, module);
      modules.set(name, module.exports);
    }
    return modules.get(name);
  }

  // Firefox runs the worker as a page, which has `import()` and no `importScripts`.
  const isServiceWorker = 'importScripts' in globalThis;
  const undefinedAmong = (names) =>
    names.filter((name) => !factories.has(name)).map((name) => `/background/${name}`);

  return {
    define: (name, factory) => factories.set(name, factory),

    async load(name) {
      const paths = undefinedAmong(needs[name] ?? []);
      if (isServiceWorker) importScripts(...paths);
      else await Promise.all(paths.map((path) => import(path)));
      return require(name);
    },

    start(entry, onDemand) {
      needs = onDemand;
      // A service worker may later import only what it imported while it was being installed.
      globalThis.addEventListener('install', () =>
        importScripts(...undefinedAmong(Object.keys(needs))),
      );
      require(entry);
    },
  };
})();
