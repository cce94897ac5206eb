// GraphiQL's ready-made files are served from dist/, so that it needs no CDN.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesUnder, isStale, writeAtomically } from '../files.js';

const LIBRARY_FILES = [
  'node_modules/react/umd/react.production.min.js',
  'node_modules/react-dom/umd/react-dom.production.min.js',
  'node_modules/graphiql/graphiql.min.js',
  'node_modules/graphiql/graphiql.min.css',
  'node_modules/graphiql/LICENSE',
];

export function build() {
  for (const source of [...LIBRARY_FILES, ...filesUnder('src/api/graphiql')]) {
    const output = join('dist', 'graphiql', basename(source));
    if (isStale(output, [source])) writeAtomically(output, readFileSync(source));
  }
}
