import { average } from 'simple-statistics';
import { MINUTE_MS } from '../../core/time.js';
import type { Backtest, ComparedScores, Forecast, TrainingReport } from '../../forecast/index.js';
import { formatUtc } from '../../tables/index.js';
import { formatTable, printable } from '../common/terminal.js';

const INPUTS_SHOWN = 8;

const shown = (value: number | null | undefined) =>
  value == null ? '' : String(Number(value.toPrecision(value >= 1e4 ? 6 : 4)));

function timesOf({ startMs, stepMinutes, targets }: Forecast): string[] {
  return targets[0]!.mean.map((_, period) => formatUtc(startMs + period * stepMinutes * MINUTE_MS));
}

/** Forecasts that follow one another, as one. */
export function forecastJson(forecasts: Forecast[], levels: Map<string, number>) {
  const targets = forecasts[0]!.targets.map(({ name }, at) => {
    const parts = forecasts.map((forecast) => forecast.targets[at]!);
    const quantiles = [...levels].map(
      ([key, level]) =>
        [key, parts.flatMap((part) => part.quantiles.find((quantile) => quantile.level === level)!.values)] as const,
    );
    const reviews = parts.flatMap(({ review }, at) =>
      review ? { issuedAt: formatUtc(forecasts[at]!.issuedAtMs), ...review } : [],
    );
    return [
      name,
      { mean: parts.flatMap(({ mean }) => mean), quantiles: Object.fromEntries(quantiles), reviews },
    ] as const;
  });
  return { times: forecasts.flatMap(timesOf), targets: Object.fromEntries(targets) };
}

function scoreTable(targets: (ComparedScores & { target: string })[]): string {
  const rows = targets.flatMap((scores) =>
    (['model', 'persistence', 'vendor', 'modelOnAllPeriods'] as const).flatMap((source) => {
      if (!scores[source]) return [];
      const { count, rmse, mae, bias, nrmsePercent, mapePercent, r2, pinballLoss, coveragePercent } = scores[source];
      const figures = [rmse, mae, bias, nrmsePercent, mapePercent, r2, pinballLoss, coveragePercent];
      return [
        [
          scores.target,
          source === 'modelOnAllPeriods' ? 'model, all periods' : source,
          String(count),
          ...figures.map(shown),
        ],
      ];
    }),
  );
  const header = [
    'Target',
    'Forecast',
    'Periods',
    'RMSE',
    'MAE',
    'Bias',
    'NRMSE %',
    'MAPE %',
    'R²',
    'Pinball',
    'In 10–90 %',
  ];
  return formatTable(header, rows, 2);
}

function printAttention({ attention }: TrainingReport): void {
  const inputs = attention.slice(0, INPUTS_SHOWN).map(({ input, weight }) => `${input} ${Math.round(100 * weight)}%`);
  if (inputs.length > 0) console.log(`Attention: ${printable(inputs.join(', '))}`);
}

export function printForecast(forecast: Forecast, report: TrainingReport): void {
  const times = timesOf(forecast);
  for (const { name, mean, quantiles } of forecast.targets) {
    const rows = times.map((time, period) => [
      time,
      ...[mean, ...quantiles.map(({ values }) => values)].map((values) => shown(values[period])),
    ]);
    console.log(
      `${printable(name)}\n${formatTable(['Start', 'Mean', ...quantiles.map(({ level }) => String(level))], rows)}`,
    );
  }
  const isCombined = forecast.targets.some(({ review }) => review?.linearWeight != null);
  if (isCombined) console.log('Half of this forecast comes from the linear expert, which validation leaves out.');
  console.log(`Validation, on periods held out from training\n${scoreTable(report.validation)}`);
  printAttention(report);
}

export function printBacktest({ forecasts, scores, cleanedScores, report }: Backtest): void {
  for (const { target, byLead } of scores) {
    const rows = byLead.map(({ leadHours, model, persistence, vendor }) =>
      [leadHours, model.rmse, persistence.rmse, vendor?.rmse].map(shown),
    );
    console.log(
      `${printable(target)}: RMSE by lead time\n${formatTable(['Hours', 'Model', 'Persistence', 'Vendor'], rows, 0)}`,
    );
  }
  console.log(
    `Backtest of ${forecasts.length} forecasts from ${formatUtc(forecasts[0]!.startMs)}\n${scoreTable(scores)}`,
  );
  const isSame = cleanedScores.every(({ model }, at) => model.count === scores[at]!.model.count);
  console.log(
    isSame
      ? 'Cleaned: the same, as cleaning doubts no actual.'
      : `Cleaned: without the actuals that cleaning doubts\n${scoreTable(cleanedScores)}`,
  );
  scores.forEach(({ target }, at) => {
    const weights = forecasts.flatMap(({ targets }) => targets[at]!.review?.linearWeight ?? []);
    if (weights.length > 0)
      console.log(`${printable(target)}: mean weight of the linear expert ${Math.round(100 * average(weights))}%`);
  });
  printAttention(report);
}
