import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import typescript from 'typescript';

// ESLint's own rule matches the text of an import. These follow it to its file, and count
// imports of types and `import()` too.

/** A rule's listeners, which call `visit` with each relative import and the file that it names. */
function onImports({ filename }, visit) {
  const listener = ({ source }) => {
    if (typeof source?.value === 'string' && source.value.startsWith('.'))
      visit(source, resolve(dirname(filename), source.value));
  };
  return {
    ImportDeclaration: listener,
    ImportExpression: listener,
    ExportAllDeclaration: listener,
    ExportNamedDeclaration: listener,
  };
}

/**
 * Takes a `root` folder, and its `layers` from low to high as prefixes of paths. A file belongs to
 * the longest prefix that it has, and may import from that layer and the lower ones.
 */
const noUpward = {
  meta: { schema: [{ type: 'object' }] },
  create(context) {
    const [{ root, layers }] = context.options;
    const pathOf = (file) => relative(root, file).replaceAll(sep, '/');
    const rankOf = (path) => {
      const fitting = layers.filter((prefix) => path.startsWith(prefix));
      return layers.indexOf(fitting.sort((a, b) => b.length - a.length)[0]);
    };
    const own = pathOf(context.filename);
    return onImports(context, (node, file) => {
      const path = pathOf(file);
      if (!path.startsWith('../') && rankOf(path) > rankOf(own))
        context.report({ node, message: `${path} lies above ${own}, which may not import it.` });
    });
  },
};

const noCycle = {
  create(context) {
    const cleared = new Set();
    /** The imports that lead from `file` back to the file being linted, if any do. */
    function wayBack(file) {
      if (file === context.filename) return [file];
      if (cleared.has(file)) return undefined;
      cleared.add(file);
      for (const next of importsOf(file)) {
        const way = wayBack(next);
        if (way) return [file, ...way];
      }
      return undefined;
    }
    return onImports(context, (node, file) => {
      const way = wayBack(file)?.map((step) => relative(context.cwd, step));
      if (way) context.report({ node, message: `This import makes a cycle: ${way.join(' → ')}.` });
    });
  },
};

const imported = new Map();

/** Files are parsed again only when their text has changed, as in an editor. */
function importsOf(file) {
  if (!/\.tsx?$/.test(file) || !existsSync(file)) return [];
  const text = readFileSync(file, 'utf8');
  if (imported.get(file)?.text !== text) {
    const names = typescript.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    const files = names
      .filter((name) => name.startsWith('.'))
      .map((name) => resolve(dirname(file), name));
    imported.set(file, { text, files });
  }
  return imported.get(file).files;
}

/** Outside the verifier, only the table of formats and its row's type may be imported. */
const noFormatFolder = {
  create: (context) =>
    onImports(context, (node, file) => {
      if (/[/\\]credential[/\\]formats[/\\][^/\\]+[/\\]/.test(file))
        context.report({ node, message: 'Ask the table of formats, or read the details.' });
    }),
};

export default {
  rules: { 'no-upward': noUpward, 'no-cycle': noCycle, 'no-format-folder': noFormatFolder },
};
