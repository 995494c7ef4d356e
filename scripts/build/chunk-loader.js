/* global importScripts -- This file is the first part of the built worker and popup. */
globalThis.chunks = (() => {
  const factories = new Map();
  const modules = new Map();
  /** For each chunk that is loaded on demand, the files that hold it and its imports. */
  let needs;
  let folder;

  function require(path) {
    const name = path.replace('./', '');
    if (!modules.has(name)) {
      const module = { exports: {} };
      factories.get(name)(require, module);
      modules.set(name, module.exports);
    }
    return modules.get(name);
  }

  // The popup, and in Firefox the worker too, is a page, which has `import()` and no `importScripts`.
  const isServiceWorker = 'importScripts' in globalThis;
  const undefinedAmong = (names) =>
    names.filter((name) => !factories.has(name)).map((name) => folder + name);

  return {
    define: (name, factory) => factories.set(name, factory),

    async load(name) {
      const paths = undefinedAmong(needs[name] ?? []);
      if (isServiceWorker) importScripts(...paths);
      else await Promise.all(paths.map((path) => import(path)));
      return require(name);
    },

    start(home, onDemand) {
      folder = home;
      needs = onDemand;
      // A service worker may later import only what it imported while it was being installed.
      globalThis.addEventListener('install', () =>
        importScripts(...undefinedAmong(Object.keys(needs))),
      );
      require('index.js');
    },
  };
})();
