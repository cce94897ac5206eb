import { existsSync, mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('..', import.meta.url));

/** Every file at or below a path; none if the path does not exist. */
export function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

export function isStale(output, inputs) {
  if (!existsSync(output)) return true;
  const builtAtMs = statSync(output).mtimeMs;
  return inputs.flatMap(filesUnder).some((file) => statSync(file).mtimeMs > builtAtMs);
}

/** A process that starts during a build must never read half a file. */
export function writeAtomically(path, content, options) {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.draft`;
  writeFileSync(draft, content, options);
  renameSync(draft, path);
}
