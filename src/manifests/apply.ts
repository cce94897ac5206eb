import { basename } from 'node:path';
import type { Context } from '../access/index.js';
import { inWriteTransaction } from '../audit/index.js';
import { UserError, userError } from '../core/errors.js';
import { storeFeed, storeFreshness } from '../feeds/index.js';
import type { Portfolio } from '../platform/database.js';
import { importSeries, type ImportReport } from '../series/index.js';
import {
  addPortfolio,
  assetEntries,
  checkReferences,
  missingSeriesKeys,
  newPortfolioWarnings,
  readablePortfolio,
  updatePortfolio,
} from '../portfolios/index.js';
import { applyRoutine } from '../routines/index.js';
import { applyScenario, type Applied } from './apply-scenario.js';
import type { Manifest } from './schema.js';

export interface ApplyReport {
  portfolio: { key: string; outcome: Applied };
  scenarios: { key: string; outcome: Applied; version: number }[];
  files: (ImportReport & { path: string })[];
  feeds: { key: string; outcome: Applied }[];
  freshness: { key: string; outcome: Applied }[];
  routines: { key: string; outcome: Applied }[];
  warnings: string[];
}

interface ApplyOptions {
  /** The bytes of each of the manifest's files, in its order. */
  contents: Uint8Array[];
  /** Imports files that were imported before, undoing later corrections. */
  again?: boolean;
  onProgress?: (fraction: number, stage: string) => void;
}

/** Puts an error at its place in the manifest. */
async function at<Result>(path: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.problems.map(({ code, field, message }) => ({
        code,
        field: field === undefined ? path : `${path}.${field}`,
        message: `${path}${field !== undefined && message.startsWith(field) ? '.' : ': '}${message}`,
      })),
    );
  }
}

async function applyPortfolio(context: Context, wanted: Manifest['portfolio']): Promise<[Portfolio, Applied]> {
  const stored = await readablePortfolio(context, wanted.key);
  if (!stored) return [await addPortfolio(context, wanted), 'created'];
  for (const field of ['timeZone', 'currency'] as const) {
    if (stored[field] === wanted[field]) continue;
    const message = `${field} is ${stored[field]} in the store and cannot become ${wanted[field]}; use a new portfolio key.`;
    throw userError('INVALID_INPUT', message, field);
  }
  const { name = stored.name, defaultStepMinutes = stored.defaultStepMinutes, holidays = stored.holidays } = wanted;
  if (name === stored.name && defaultStepMinutes === stored.defaultStepMinutes && holidays === stored.holidays)
    return [stored, 'unchanged'];
  return [await updatePortfolio(context, { portfolio: wanted.key, name, defaultStepMinutes, holidays }), 'updated'];
}

/** All or nothing, and a second time nothing. What the manifest does not mention is left alone. */
export function applyManifest(context: Context, manifest: Manifest, options: ApplyOptions): Promise<ApplyReport> {
  return inWriteTransaction(context, async (context) => {
    const [portfolio, outcome] = await at('portfolio', applyPortfolio(context, manifest.portfolio));
    const report: ApplyReport = {
      portfolio: { key: portfolio.key, outcome },
      scenarios: [],
      files: [],
      feeds: [],
      freshness: [],
      routines: [],
      warnings: outcome === 'created' ? await newPortfolioWarnings(context, portfolio) : [],
    };

    // Assets go first, so that an import can hold values against their capacities.
    const entriesOfScenarios = [];
    for (const [index, wanted] of manifest.scenarios.entries()) {
      const { assets, warnings, ...applied } = await at(
        `scenarios[${index}]`,
        applyScenario(context, portfolio, wanted),
      );
      report.scenarios.push(applied);
      report.warnings.push(...warnings.map((warning) => `scenarios[${index}]: ${warning}`));
      entriesOfScenarios.push(assetEntries(assets));
    }

    for (const [index, { path, ...settings }] of manifest.files.entries()) {
      options.onProgress?.(index / manifest.files.length, path);
      const file = { fileName: basename(path), content: options.contents[index]!, again: options.again };
      const imported = await at(
        `files[${index}]`,
        importSeries(context, { portfolio: portfolio.key, ...settings, ...file }),
      );
      report.files.push({ path, ...imported });
      report.warnings.push(...imported.warnings.map((warning) => `${path}: ${warning}`));
    }

    for (const [index, wanted] of manifest.feeds.entries()) {
      const { outcome } = await at(`feeds[${index}]`, storeFeed(context, portfolio, wanted));
      report.feeds.push({ key: wanted.key, outcome });
    }
    for (const wanted of manifest.freshness) {
      report.freshness.push({ key: wanted.series, outcome: await storeFreshness(context, portfolio, wanted) });
    }

    for (const [index, entries] of entriesOfScenarios.entries()) {
      await at(`scenarios[${index}]`, checkReferences(context.db, portfolio, entries));
    }
    for (const [index, wanted] of manifest.routines.entries()) {
      const outcome = await at(`routines[${index}]`, applyRoutine(context, portfolio.key, wanted));
      report.routines.push({ key: wanted.scenario, outcome });
    }
    const series = await context.db.series.findMany({ where: { portfolioId: portfolio.id } });
    for (const key of missingSeriesKeys(entriesOfScenarios.flat(), series)) {
      report.warnings.push(`Assets name the series "${key}", which does not exist yet.`);
    }
    return report;
  });
}
