import { basename, resolve } from 'node:path';
import { DateTime } from 'luxon';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { sha256 } from '../../core/hash.js';
import { packagePath } from '../../core/package.js';
import { applyManifest } from '../../manifests/index.js';
import { findPortfolio, readablePortfolio } from '../../portfolios/index.js';
import { readManifest, readManifestFiles } from '../common/manifest-file.js';
import { printWarnings } from '../common/terminal.js';

export const DEMO = { portfolio: 'demo', scenario: 'base' };

const MANIFEST_PATH = packagePath('seeds', 'demo.yaml');
const DEMO_LOADED = 'demo.loaded';
/** The model trained for the day shown then serves every later day of the history. */
const DAYS_BEFORE_END = 183;

export interface DemoHistory {
  /** Null for the synthetic one. */
  fileName: string | null;
  fileSha256: string;
  startMs: number;
  lastMs: number;
  /** The day that the demo dispatches. */
  day: string;
}

export async function loadedHistory({ db }: Context): Promise<(DemoHistory & { sequence: number }) | null> {
  const event = await db.auditEvent.findFirst({ where: { action: DEMO_LOADED }, orderBy: { sequence: 'desc' } });
  return event && { ...(JSON.parse(event.details) as DemoHistory), sequence: event.sequence };
}

/** Loads the demo once, so that edits to it survive a restart. Another history file replaces only its series. */
export async function loadDemo(context: Context, { historyPath }: { historyPath?: string }): Promise<void> {
  if (historyPath === undefined && (await loadedHistory(context))) return;
  const manifest = await readManifest(MANIFEST_PATH);
  const fileName = historyPath === undefined ? null : basename(historyPath);
  if (historyPath !== undefined) {
    manifest.files[0]!.path = resolve(historyPath);
    manifest.portfolio.name = `Demo plant (history from ${fileName})`.slice(0, 200);
  }
  const contents = await readManifestFiles(manifest, MANIFEST_PATH);
  const fileSha256 = sha256(contents[0]!);

  await inWriteTransaction(context, async (context) => {
    const earlier = await loadedHistory(context);
    if (earlier?.fileSha256 === fileSha256) return;
    if (!earlier && (await readablePortfolio(context, DEMO.portfolio))) {
      const message =
        'The store has a portfolio "demo" that --demo did not make. Start without --demo to keep it as it is.';
      throw userError('ALREADY_EXISTS', message);
    }
    const scenarios = earlier ? [] : manifest.scenarios;
    const { files, warnings } = await applyManifest(context, { ...manifest, scenarios }, { contents, again: true });
    const { start, last, columns } = files[0]!;
    const [startMs, lastMs] = [start.getTime(), last.getTime()];
    if (
      earlier &&
      (startMs > earlier.startMs || lastMs < earlier.lastMs || columns.some((column) => column.missing > 0))
    ) {
      throw userError(
        'INVALID_STATE',
        `${fileName} does not cover every hour of the demo's present history, so the two would mix. ` +
          'Give it a store of its own with WINDLASS_DATA_DIR or DATABASE_URL.',
      );
    }
    const { id, timeZone } = await findPortfolio(context, DEMO.portfolio, 'read');
    const daysBeforeEnd = Math.min(
      DAYS_BEFORE_END,
      DateTime.fromJSDate(last).diff(DateTime.fromJSDate(start)).as('days') / 3,
    );
    const day = DateTime.fromJSDate(last, { zone: timeZone })
      .minus({ days: Math.floor(daysBeforeEnd) })
      .toISODate()!;
    await recordEvent(context, {
      action: DEMO_LOADED,
      portfolioId: id,
      subjectType: 'Portfolio',
      subjectId: id,
      summary: `Loaded the demo with ${fileName ?? 'synthetic history'}`,
      details: { fileName, fileSha256, startMs, lastMs, day } satisfies DemoHistory,
    });
    printWarnings(warnings);
  });
}
