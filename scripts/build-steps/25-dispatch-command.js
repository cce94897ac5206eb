// Finding and reading some 400 modules takes longer than solving a day, so `windlass dispatch` is built as one file.
import { dirname, relative, resolve } from 'node:path';
import { isStale, writeAtomically } from '../files.js';

export const BUNDLED_SOURCE = 'src/cli/commands/dispatch.ts';
const OUTPUT = 'dist/cli/commands/dispatch.js';
const INPUTS = [BUNDLED_SOURCE, 'src/cli/common', 'src/core', 'src/dispatch', 'src/tables', 'package-lock.json'];
/** The program must see the same classes and the same root folder as the command. */
const SHARED = /[\\/]core[\\/](errors|package)\.js$/;

const shareWithProgram = {
  name: 'share-with-program',
  enforce: 'pre',
  resolveId(source, importer) {
    const path = importer && source.startsWith('.') ? resolve(dirname(importer), source) : '';
    if (!SHARED.test(path) || path.includes('node_modules')) return null;
    return { id: relative(dirname(BUNDLED_SOURCE), path).replaceAll('\\', '/'), external: 'absolute' };
  },
};

export async function build() {
  if (!isStale(OUTPUT, INPUTS)) return;
  const vite = await import('vite');
  const { output } = await vite.build({
    configFile: false,
    logLevel: 'error',
    plugins: [shareWithProgram],
    ssr: { noExternal: true, external: ['commander', 'highs', 'write-excel-file'] },
    build: {
      ssr: BUNDLED_SOURCE,
      write: false,
      license: { fileName: 'dispatch.licenses.txt' },
      rolldownOptions: {
        makeAbsoluteExternalsRelative: false,
        output: { entryFileNames: 'dispatch.js', codeSplitting: false },
      },
    },
  });
  for (const { fileName, code, source } of output) writeAtomically(`${dirname(OUTPUT)}/${fileName}`, code ?? source);
}
