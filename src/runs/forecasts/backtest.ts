import { UserError, userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { scoringWindow } from '../../forecast/index.js';
import type { Forecast, Series } from '../../platform/database.js';
import { axisCovering, explainLateValues, type Span } from '../../series/index.js';
import { partOf, type Execution } from '../lifecycle/execution.js';
import { readDataset } from './data.js';
import { scoreOffThread } from './engine-calls.js';
import { toEngineData } from './in-service.js';
import { issueForecasts, type Issued } from './issue.js';
import type { Prepared } from './models.js';
import type { BacktestRequest, BacktestResult } from './requests.js';
import { issuedOf } from './stored.js';

const MAX_WARNINGS = 20;

async function scoreTarget(execution: Execution, { source, subject }: Prepared, series: Series, forecasts: Forecast[]) {
  const { context, run } = execution;
  const cutoff = { asOf: run.asOf, sequence: run.startSequence };
  const issued = forecasts.map(issuedOf);
  const { spec } = source;
  const targets = spec.targets.flatMap((target) =>
    target.series === series.key ? { ...target, vendorSeries: undefined, capacitySeries: undefined } : [],
  );
  const alone = { ...source, spec: { ...spec, targets, knownAheadSeries: [], pastSeries: [] } };
  const axis = axisCovering(spec, scoringWindow(issued));
  const actuals = await readDataset(context.db, alone, axis, { cutoff, issuedAtMs: run.asOf.getTime() });
  const scored = await scoreOffThread(execution, {
    data: toEngineData(alone, actuals),
    target: series.key,
    forecasts: issued,
    cleaningOff: spec.settings.cleaningOff,
  });
  if (scored.scores.model.count > 0) return scored;
  const span = { fromMs: forecasts[0]!.start.getTime(), toMs: forecasts.at(-1)!.end.getTime() };
  const late = await explainLateValues(context.db, series, span, cutoff);
  throw userError(
    'MISSING_DATA',
    `${subject.neededBy} cannot be scored: series "${series.key}" has no uncurtailed value from ${formatInstant(span.fromMs)} ` +
      `to ${formatInstant(span.toMs)}. ${late ?? 'Choose days that it covers.'}`,
  );
}

function firstFew(warnings: string[]): string[] {
  const distinct = [...new Set(warnings)];
  if (distinct.length <= MAX_WARNINGS) return distinct;
  return [
    ...distinct.slice(0, MAX_WARNINGS),
    `${distinct.length - MAX_WARNINGS} more warnings are on the forecasts and models.`,
  ];
}

interface Attempts {
  issued: Issued[];
  skipped: { asOf: Date; error: UserError }[];
}

async function scoreSubject(execution: Execution, prepared: Prepared, { issued, skipped }: Attempts) {
  const { subject, source } = prepared;
  if (issued.length === 0) throw skipped.at(-1)!.error;

  const results: BacktestResult[] = [];
  const ofScores: string[] = [];
  for (const [position, target] of subject.recipe.targets.entries()) {
    const series = source.seriesByKey.get(target.series)!;
    const forecasts = issued.map(({ forecasts }) => forecasts[position]!);
    const { warnings, ...scores } = await scoreTarget(execution, prepared, series, forecasts);
    ofScores.push(...warnings);
    results.push({
      seriesId: series.id,
      modelIds: [...new Set(issued.map(({ model }) => model.id))],
      forecastIds: forecasts.map((forecast) => forecast.id),
      skippedCount: skipped.length,
      ...scores,
    });
  }
  const skips = skipped
    .slice(0, 1)
    .map(
      ({ asOf, error }) =>
        `${skipped.length} of ${issued.length + skipped.length} issue times were skipped, first ${formatInstant(asOf)}. ${error.message}`,
    );
  return { results, warnings: firstFew([...skips, ...ofScores, ...issued.flatMap(({ warnings }) => warnings)]) };
}

/** Issues each forecast as it would have been issued then, and scores them all against what is known by the run's asOf. */
export async function backtest(
  execution: Execution,
  group: readonly Prepared[],
  request: BacktestRequest,
  issues: readonly { span: Span; asOf: Date }[],
): Promise<Map<Prepared, { results: BacktestResult[]; warnings: string[] }>> {
  const attempts = new Map(group.map((prepared): [Prepared, Attempts] => [prepared, { issued: [], skipped: [] }]));
  for (const [position, issue] of issues.entries()) {
    execution.signal.throwIfAborted();
    const order = { ...issue, quantiles: request.quantiles, maxAgeDays: request.retrainEveryDays };
    // The first issue trains, which takes about as long as all the others together.
    const progressAt = (done: number) => (done === 0 ? 0 : 0.5 + (0.5 * done) / issues.length);
    const part = partOf(execution, progressAt(position), progressAt(position + 1));
    for (const [prepared, outcome] of await issueForecasts(part, group, order)) {
      const { issued, skipped } = attempts.get(prepared)!;
      if (outcome instanceof UserError) skipped.push({ asOf: issue.asOf, error: outcome });
      else issued.push(outcome);
    }
  }
  const scored = new Map<Prepared, { results: BacktestResult[]; warnings: string[] }>();
  for (const [prepared, own] of attempts) {
    // A new member of a fleet has nothing to be scored on.
    const isNew = own.issued.length === 0 && [...attempts.values()].some(({ issued }) => issued.length > 0);
    const unscored = isNew
      ? { results: [], warnings: [`${own.skipped.at(-1)!.error.message} It is not scored.`] }
      : null;
    scored.set(prepared, unscored ?? (await scoreSubject(execution, prepared, own)));
  }
  return scored;
}
