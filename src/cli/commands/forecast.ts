import { Command } from 'commander';
import { userError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { backtest, forecast, trainModel, type ProgressListener } from '../../forecast/index.js';
import { readTable } from '../../tables/index.js';
import { assignColumns } from '../forecast/columns.js';
import { addForecastFlags, type ForecastFlags } from '../forecast/flags.js';
import { forecastJson, printBacktest, printForecast } from '../forecast/output.js';
import { addTableOptions, readTableFile, tableOptions } from '../common/table-options.js';
import { printWarnings, startProgressBar } from '../common/terminal.js';

async function withProgress<Result>(work: (onProgress: ProgressListener) => Promise<Result>): Promise<Result> {
  const bar = startProgressBar();
  return work((fraction, stage) => bar.update(fraction, stage)).finally(() => bar.stop());
}

async function run(path: string, flags: ForecastFlags): Promise<void> {
  const { model, units, epochs, ensembleSize, learningRate, seed, leadHours, backtestDays, retrainDays, json } = flags;
  if (leadHours !== undefined && backtestDays === undefined) {
    throw userError(
      'INVALID_INPUT',
      '--lead-hours needs --backtest-days. A forecast starts right after the last value.',
    );
  }
  if (retrainDays !== undefined && backtestDays === undefined) {
    throw userError('INVALID_INPUT', '--retrain-days needs --backtest-days. A forecast is always newly trained.');
  }
  const table = readTable(await readTableFile(path), tableOptions(flags));
  const { data, firstOpenRow, periods, ...assignment } = assignColumns(table, flags);
  const warnings: string[] = [];
  const warn = (...lists: string[][]) => {
    const fresh = [...new Set(lists.flat())].filter((warning) => !warnings.includes(warning));
    warnings.push(...fresh);
    printWarnings(fresh);
  };
  warn(table.warnings, assignment.warnings);

  const stepMs = table.stepMinutes * MINUTE_MS;
  const nowMs = table.startMs + firstOpenRow * stepMs;
  const quantiles = [...flags.quantiles.values()];
  // A model that is named stands alone.
  const linearExpert = flags.linearExpert ?? (model ? false : undefined);
  const settings = { model, linearExpert, units, epochs, ensembleSize, learningRate, cleaningOff: flags.cleaningOff };
  const training = { data, settings, seed, horizonHours: (periods * table.stepMinutes) / 60 };

  if (backtestDays !== undefined) {
    const fromMs = nowMs - Math.ceil((backtestDays * DAY_MS) / stepMs) * stepMs;
    const result = await withProgress((onProgress) =>
      backtest({ ...training, leadHours, retrainDays, fromMs, toMs: nowMs, quantiles }, onProgress),
    );
    const { forecasts, scores, cleanedScores, report, laterReports } = result;
    warn(report.warnings, ...laterReports.map(({ warnings }) => warnings), result.warnings);
    if (json)
      console.log(
        JSON.stringify({
          ...forecastJson(forecasts, flags.quantiles),
          scores,
          cleanedScores,
          report,
          laterReports,
          warnings,
        }),
      );
    else printBacktest(result);
    return;
  }

  const { model: trained, report } = await withProgress((onProgress) =>
    trainModel({ ...training, leadHours: 0 }, onProgress),
  );
  const result = await forecast({ model: trained, data, issuedAtMs: nowMs, startMs: nowMs, periods, quantiles });
  warn(report.warnings, result.warnings);
  if (json) console.log(JSON.stringify({ ...forecastJson([result], flags.quantiles), report, warnings }));
  else printForecast(result, report);
}

export const command = addTableOptions(
  addForecastFlags(
    new Command('forecast')
      .description("Train on a file and forecast the rows after the targets' last value. Stores nothing.")
      .argument('<file>', 'a CSV, TSV or xlsx file'),
  ),
).action(run);
