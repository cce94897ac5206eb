import { sha256 } from '../core/hash.js';
import type { FeedFile } from '../platform/database.js';
import { finishTurn } from './finish.js';
import { announceFailure, importContent, outcomeOf, recordFetch, UNCHANGED, type Turn } from './outcome.js';
import { afterBackOff, nextOnSchedule } from './schedule.js';
import { listFolder, readFolderFile, type FolderFile } from './sources/folder.js';

/** A file that changed so lately may still be growing, and its last number be cut short. */
const SETTLE_MS = 5_000;
/** So that a turn ends well within its claim. */
const FILES_A_TURN = 20;

/** A file that fails holds up no other, and is not read again until it changes or somebody asks. */
async function importFile(turn: Turn, { name, stamp }: FolderFile, before: FeedFile | undefined): Promise<void> {
  let hash = before?.hash ?? null;
  const fetched = await outcomeOf(turn, async () => {
    const content = await readFolderFile(turn.definition.folder!, name);
    const newHash = sha256(content);
    // A file that is rewritten may go back to earlier values. A mere copy of an old one must not undo corrections.
    const again = hash !== null && hash !== newHash;
    const imported = await importContent(turn, { fileName: name, content, again });
    hash = newHash;
    return imported;
  });
  await finishTurn(turn, async (turn) => {
    const feedId = turn.feed.id;
    const errorMessage = fetched.errorMessage ? `${name}: ${fetched.errorMessage}` : null;
    await recordFetch(turn, name, fetched);
    if (errorMessage) await announceFailure(turn, errorMessage);
    await turn.context.db.feedFile.upsert({
      where: { feedId_name: { feedId, name } },
      create: { feedId, name, stamp, hash, errorMessage },
      update: { stamp, hash, errorMessage },
    });
    return {};
  });
}

export async function fetchFolder(turn: Turn): Promise<void> {
  const { context, feed, definition } = turn;
  const feedId = feed.id;
  let files: FolderFile[] = [];
  const listing = await outcomeOf(turn, async () => {
    files = await listFolder(definition.folder!);
    return UNCHANGED;
  });
  const { errorMessage } = listing;
  if (errorMessage) {
    return finishTurn(turn, async (turn, current) => {
      await recordFetch(turn, definition.folder!.path, listing);
      if (current.failures === 0) await announceFailure(turn, errorMessage);
      const failures = current.failures + 1;
      return { errorMessage, failures, nextFetchAt: afterBackOff(definition, failures, context.now()) };
    });
  }

  const seen = new Map((await context.db.feedFile.findMany({ where: { feedId } })).map((file) => [file.name, file]));
  const unread = files.filter(({ name, stamp }) => seen.get(name)?.stamp !== stamp);
  // Files carry the machine's time, not the context's.
  const settled = unread.filter(({ changedAtMs }) => Math.abs(Date.now() - changedAtMs) >= SETTLE_MS);
  for (const file of settled.slice(0, FILES_A_TURN)) {
    turn.signal.throwIfAborted();
    await importFile(turn, file, seen.get(file.name));
  }
  if (settled.length > FILES_A_TURN) return;

  for (const { name } of files) seen.delete(name);
  await finishTurn(turn, async ({ context: { db } }) => {
    const now = context.now();
    await db.feedFile.deleteMany({ where: { feedId, name: { in: [...seen.keys()] } } });
    const bad = await db.feedFile.findFirst({
      where: { feedId, errorMessage: { not: null } },
      orderBy: { name: 'asc' },
    });
    return {
      errorMessage: bad && `${bad.errorMessage} Correct the file or the feed, or remove the file.`,
      failures: 0,
      lastSuccessAt: bad ? undefined : now,
      nextFetchAt:
        settled.length < unread.length
          ? new Date(now.getTime() + SETTLE_MS)
          : nextOnSchedule(definition, now, feed.portfolio.timeZone),
    };
  });
}
