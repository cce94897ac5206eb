import { dirname, resolve } from 'node:path';
import { parseManifest, type Manifest } from '../../manifests/index.js';
import { readDocument } from '../../tables/index.js';
import { readTableFile } from './table-options.js';
import { printWarnings } from './terminal.js';

export async function readManifest(path: string): Promise<Manifest> {
  return parseManifest(readDocument(await readTableFile(path), path, { warn: printWarnings }));
}

/** A manifest's paths are relative to the manifest itself. */
export function readManifestFiles(manifest: Manifest, manifestPath: string): Promise<Uint8Array[]> {
  return Promise.all(manifest.files.map((file) => readTableFile(resolve(dirname(manifestPath), file.path))));
}
