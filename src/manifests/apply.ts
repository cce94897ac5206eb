import { basename } from 'node:path';
import { v7 as uuidV7 } from 'uuid';
import type { Context } from '../access/index.js';
import { UserError, userError } from '../core/errors.js';
import { storeFeed, storeFreshness } from '../feeds/index.js';
import type { Portfolio } from '../platform/database.js';
import { fillImport, inStage, Overtaken, readImport, type ImportReport, type Stage } from '../series/index.js';
import {
  addPortfolio,
  applyAssetChanges,
  assetEntries,
  checkReferences,
  missingSeriesKeys,
  newPortfolioWarnings,
  NO_ASSETS,
  readablePortfolio,
  updatePortfolio,
  type Assets,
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
async function at<Result>(path: string, work: Promise<Result> | (() => Result)): Promise<Result> {
  try {
    return await (typeof work === 'function' ? work() : work);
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

/** The id that the portfolio has, or is to get. */
async function identify(context: Context, wanted: Manifest['portfolio']): Promise<string> {
  const stored = await readablePortfolio(context, wanted.key);
  if (!stored) return uuidV7();
  for (const field of ['timeZone', 'currency'] as const) {
    if (stored[field] === wanted[field]) continue;
    const message = `${field} is ${stored[field]} in the store and cannot become ${wanted[field]}; use a new portfolio key.`;
    throw userError('INVALID_INPUT', message, field);
  }
  return stored.id;
}

async function applyPortfolio(
  context: Context,
  wanted: Manifest['portfolio'],
  id: string,
): Promise<[Portfolio, Applied]> {
  const stored = await readablePortfolio(context, wanted.key);
  if (!stored) return [await addPortfolio(context, wanted, id), 'created'];
  if (stored.id !== id) throw new Overtaken();
  const { name = stored.name, defaultStepMinutes = stored.defaultStepMinutes, holidays = stored.holidays } = wanted;
  if (name === stored.name && defaultStepMinutes === stored.defaultStepMinutes && holidays === stored.holidays)
    return [stored, 'unchanged'];
  return [await updatePortfolio(context, { portfolio: wanted.key, name, defaultStepMinutes, holidays }), 'updated'];
}

/** Does the slow part, which needs no lock. Assets go first, so that an import can hold values against their capacities. */
async function stageFiles(stage: Stage, manifest: Manifest, id: string, { contents, again, onProgress }: ApplyOptions) {
  const comingAssets = new Map<string, Assets>();
  for (const [index, wanted] of manifest.scenarios.entries()) {
    const origin = wanted.from === undefined ? NO_ASSETS : comingAssets.get(wanted.from)!;
    comingAssets.set(wanted.key, await at(`scenarios[${index}]`, () => applyAssetChanges(origin, wanted)));
  }
  const portfolio = { ...manifest.portfolio, id };
  const files: ApplyReport['files'] = [];
  for (const [index, { path, ...settings }] of manifest.files.entries()) {
    onProgress?.(index / manifest.files.length, path);
    const input = { portfolio: portfolio.key, ...settings, fileName: basename(path), content: contents[index]!, again };
    const read = await at(`files[${index}]`, () => readImport(input));
    const staging = { stage, comingAssets, isFollowed: index + 1 < manifest.files.length };
    files.push({ path, ...(await at(`files[${index}]`, fillImport(stage.context, portfolio, read, staging))) });
  }
  return { comingAssets, files };
}

/** All or nothing, and a second time nothing. What the manifest does not mention is left alone. */
export function applyManifest(context: Context, manifest: Manifest, options: ApplyOptions): Promise<ApplyReport> {
  return inStage(context, `manifests of ${manifest.portfolio.key}`, async (stage) => {
    const { context } = stage;
    const id = await at('portfolio', identify(context, manifest.portfolio));
    const { comingAssets, files } = await stageFiles(stage, manifest, id, options);
    await stage.lock();
    const [portfolio, outcome] = await at('portfolio', applyPortfolio(context, manifest.portfolio, id));
    const report: ApplyReport = {
      portfolio: { key: portfolio.key, outcome },
      scenarios: [],
      files,
      feeds: [],
      freshness: [],
      routines: [],
      warnings: outcome === 'created' ? await newPortfolioWarnings(context, portfolio) : [],
    };

    for (const [index, wanted] of manifest.scenarios.entries()) {
      const applying = applyScenario(context, portfolio, wanted, comingAssets.get(wanted.key)!);
      const { warnings, ...applied } = await at(`scenarios[${index}]`, applying);
      report.scenarios.push(applied);
      report.warnings.push(...warnings.map((warning) => `scenarios[${index}]: ${warning}`));
    }
    await stage.seal();
    report.warnings.push(...files.flatMap(({ path, warnings }) => warnings.map((warning) => `${path}: ${warning}`)));

    for (const [index, wanted] of manifest.feeds.entries()) {
      const { outcome } = await at(`feeds[${index}]`, storeFeed(context, portfolio, wanted));
      report.feeds.push({ key: wanted.key, outcome });
    }
    for (const wanted of manifest.freshness) {
      report.freshness.push({ key: wanted.series, outcome: await storeFreshness(context, portfolio, wanted) });
    }

    const entriesOfScenarios = [...comingAssets.values()].map((assets) => assetEntries(assets));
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
