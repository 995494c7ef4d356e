// Chromium parses a service worker's whole script each time it wakes, and gives it no `import()`.
// A popup is slow to open if its script comes in many files. So each of the two is split, and its
// chunks are wrapped for `chunk-loader.js`: those needed at the start go into one file.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { transform } from 'esbuild';

const DYNAMIC_IMPORT = /\bimport\("\.\/([^"]+)"\)/g;

async function wrap({ path, text }) {
  const source = text.replace(DYNAMIC_IMPORT, 'chunks.load("$1")');
  const { code } = await transform(source, { format: 'cjs' });
  const name = JSON.stringify(basename(path));
  return `chunks.define(${name}, (require, module) => {\n"use strict";\n${code}});\n`;
}

/** Turns a split ES module build into a folder's `index.js` and the chunks that it loads on demand. */
export async function chunkedFiles(folder, { outputFiles, metafile }) {
  const imports = new Map(
    Object.entries(metafile.outputs).map(([path, output]) => [
      basename(path),
      output.imports
        .filter(({ kind }) => kind === 'import-statement')
        .map((imported) => basename(imported.path)),
    ]),
  );
  function withImports(name) {
    const needed = new Set([name]);
    for (const one of needed) for (const imported of imports.get(one)) needed.add(imported);
    return [...needed];
  }
  const styles = outputFiles.filter(({ path }) => basename(path) === 'index.css');
  const code = outputFiles.filter(({ path }) => path.endsWith('.js'));
  const scripts = new Map(
    await Promise.all(code.map(async (file) => [basename(file.path), await wrap(file)])),
  );

  const atStart = withImports('index.js');
  const onDemand = [...scripts.keys()].filter((name) => !atStart.includes(name));
  const needs = onDemand.map((name) => [
    name,
    withImports(name).filter((one) => onDemand.includes(one)),
  ]);
  const entry = [
    await readFile(new URL('chunk-loader.js', import.meta.url), 'utf8'),
    ...atStart.map((name) => scripts.get(name)),
    `chunks.start("/${folder}/", ${JSON.stringify(Object.fromEntries(needs), null, 2)});\n`,
  ];
  return [
    [`${folder}/index.js`, entry.join('\n')],
    ...styles.map(({ contents }) => [`${folder}/index.css`, contents]),
    ...onDemand.map((name) => [`${folder}/${name}`, scripts.get(name)]),
  ];
}
