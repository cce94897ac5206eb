import type { Portfolio } from '../../platform/database.js';
import type { Execution, Executor, RunEnding } from '../lifecycle/execution.js';
import { backtest } from './backtest.js';
import { issuesOf } from './issue-times.js';
import { issueForecasts } from './issue.js';
import { modelWarnings, prepare, trainNewModel, type Prepared } from './models.js';
import {
  modelRequestOf,
  type BacktestOutput,
  type BacktestRequest,
  type ForecastOutput,
  type ForecastRequest,
  type TrainingOutput,
} from './requests.js';
import { mapConcurrently } from './map-concurrently.js';

const distinct = (texts: string[]) => [...new Set(texts)];

async function forEachSubject<Result>(
  execution: Execution,
  work: (execution: Execution, prepared: Prepared, portfolio: Portfolio) => Promise<Result>,
): Promise<Result[]> {
  const { context, run } = execution;
  const portfolio = await context.db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  return mapConcurrently(execution, modelRequestOf(run).subjects, async (execution, subject) =>
    work(execution, await prepare(context.db, portfolio, subject, run.startSequence), portfolio),
  );
}

function outcome(output: TrainingOutput | ForecastOutput | BacktestOutput, warnings: string[]): RunEnding {
  return { output, warnings: distinct(warnings) };
}

export const executeTraining: Executor = async (execution) => {
  const { asOf, startSequence } = execution.run;
  const vantage = { cutoff: { asOf, sequence: startSequence }, issuedAtMs: asOf.getTime() };
  const models = await forEachSubject(execution, (execution, { source }) => trainNewModel(execution, source, vantage));
  return outcome({ modelIds: distinct(models.map((model) => model.id)) }, models.flatMap(modelWarnings));
};

export const executeForecast: Executor = async (execution) => {
  const { span, quantiles } = modelRequestOf<ForecastRequest>(execution.run);
  const order = { span, quantiles, asOf: execution.run.asOf };
  const issued = await forEachSubject(execution, (execution, prepared) => issueForecasts(execution, prepared, order));
  const output = {
    modelIds: distinct(issued.map(({ model }) => model.id)),
    forecastIds: distinct(issued.flatMap(({ forecasts }) => forecasts.map((forecast) => forecast.id))),
  };
  return outcome(
    output,
    issued.flatMap(({ warnings }) => warnings),
  );
};

export const executeBacktest: Executor = async (execution) => {
  const request = modelRequestOf<BacktestRequest>(execution.run);
  const parts = await forEachSubject(execution, (execution, prepared, { timeZone }) =>
    backtest(execution, prepared, request, issuesOf(request, timeZone)),
  );
  return outcome(
    { results: parts.flatMap(({ results }) => results) },
    parts.flatMap(({ warnings }) => warnings),
  );
};
