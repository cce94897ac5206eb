import { constants } from 'node:fs';
import { lstat, open, readdir, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { UserError, userError } from '../../core/errors.js';
import { strictObject, textSchema } from '../../core/validation.js';
import { readConfig } from '../../platform/config.js';
import { checkFileSize } from '../../tables/index.js';

const FIELD = 'folder.path';
const DRAFT_NAME = /^(\.|~\$)|\.(tmp|part|partial|filepart|crdownload)$/i;

export const folderSchema = strictObject({
  path: textSchema(1000).min(1),
  pattern: textSchema(200)
    .regex(/^[^/]+$/, 'must be a file name without a folder, such as meter-*.csv')
    .optional(),
});

type FolderSource = z.output<typeof folderSchema>;

export interface FolderFile {
  name: string;
  changedAtMs: number;
  /** Differs once the file has been changed or replaced. */
  stamp: string;
}

function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Keeps the server's own paths out of messages. */
async function explained<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof UserError || !code) throw error;
    const cure = 'Check that it exists below WINDLASS_FEED_DIR, and that Windlass may read it.';
    throw userError('INVALID_INPUT', `"${name}" cannot be read (${code}). ${cure}`, FIELD);
  }
}

/** Where a path really leads, which must be below the operator's folder both as written and through its links. */
async function confined(path: string): Promise<string> {
  const { feedFolder } = readConfig();
  if (!feedFolder) {
    throw userError('INVALID_STATE', 'No folder may be watched. Ask the operator to set WINDLASS_FEED_DIR.', FIELD);
  }
  const written = resolve(feedFolder, path);
  const real = isWithin(feedFolder, written) ? await realpath(written) : undefined;
  if (real !== undefined && isWithin(await realpath(feedFolder), real)) return real;
  throw userError('INVALID_INPUT', `"${path}" leads outside WINDLASS_FEED_DIR. Keep it below that folder.`, FIELD);
}

/** `*` stands for any text. Not a regular expression, which many stars would make slow. */
function matches(name: string, pattern: string): boolean {
  const [first = '', ...parts] = pattern.toLowerCase().split('*');
  const text = name.toLowerCase();
  const last = parts.pop();
  if (last === undefined) return text === first;
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of parts) at = text.includes(part, at) ? text.indexOf(part, at) + part.length : Infinity;
  return at <= text.length - last.length && text.endsWith(last);
}

/** Oldest first, so that the newest file has the last word. Folders, hidden files and drafts are passed over. */
export function listFolder({ path, pattern = '*' }: FolderSource): Promise<FolderFile[]> {
  return explained(path, async () => {
    const folder = await confined(path);
    const files: FolderFile[] = [];
    for (const name of (await readdir(folder)).sort()) {
      if (DRAFT_NAME.test(name) || !matches(name, pattern)) continue;
      const file = join(folder, name);
      const facts = await stat(file).catch(() => lstat(file).catch(() => undefined));
      if (!facts || facts.isDirectory()) continue;
      files.push({ name, changedAtMs: facts.mtimeMs, stamp: `${facts.size} ${facts.mtimeMs} ${facts.ctimeMs}` });
    }
    return files.sort((a, b) => a.changedAtMs - b.changedAtMs);
  });
}

export function readFolderFile({ path }: FolderSource, name: string): Promise<Buffer> {
  return explained(name, async () => {
    // A link put in since the check is not followed, and a pipe is not waited for.
    const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
    const file = await open(await confined(join(path, name)), flags);
    try {
      const facts = await file.stat();
      if (!facts.isFile()) throw userError('INVALID_INPUT', `"${name}" is not a plain file. Remove it.`);
      checkFileSize(facts.size);
      return await file.readFile();
    } finally {
      await file.close();
    }
  });
}
