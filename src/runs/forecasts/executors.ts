import { UserError } from '../../core/errors.js';
import type { Execution, Executor, RunEnding } from '../lifecycle/execution.js';
import { backtest } from './backtest.js';
import { unlessDataLacks } from './engine-calls.js';
import { MAX_MODEL_AGE_DAYS } from './fit.js';
import { trainNewFleet } from './fleet-models.js';
import { groupFleets } from './fleets.js';
import { issueAll, warningsOf } from './issue-all.js';
import { issuesOf } from './issue-times.js';
import { obtainModels } from './issue.js';
import { mapConcurrently } from './map-concurrently.js';
import { prepareAll, trainingWarningsOf, trainNewModel, type Prepared } from './models.js';
import {
  modelRequestOf,
  type BacktestOutput,
  type BacktestRequest,
  type ForecastOutput,
  type ForecastRequest,
  type TrainingOutput,
} from './requests.js';
import type { StoredModel } from './stored.js';

const distinct = <Item>(items: Item[]) => [...new Set(items)];

async function prepareRun({ context: { db }, run }: Execution) {
  const portfolio = await db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  return { portfolio, all: await prepareAll(db, portfolio, modelRequestOf(run).subjects, run.startSequence) };
}

function outcome(output: TrainingOutput | ForecastOutput | BacktestOutput, warnings: string[]): RunEnding {
  return { output, warnings: distinct(warnings) };
}

async function trainGroup(execution: Execution, group: Prepared[]): Promise<(StoredModel | UserError)[]> {
  const { run } = execution;
  const vantage = { cutoff: { asOf: run.asOf, sequence: run.startSequence }, issuedAtMs: run.asOf.getTime() };
  if (modelRequestOf(run).onlyIfLacking) {
    const fits = await obtainModels(execution, group, vantage, MAX_MODEL_AGE_DAYS);
    return [...fits.values()].map((fit) => (fit instanceof UserError ? fit : fit.model));
  }
  const sources = group.map(({ source }) => source);
  const shared = group.length > 1 ? await trainNewFleet(execution, sources, vantage) : undefined;
  const models = [];
  for (const source of sources)
    models.push(shared?.get(source) ?? (await trainNewModel(execution, source, vantage).catch(unlessDataLacks)));
  return models;
}

export const executeTraining: Executor = async (execution) => {
  const groups = groupFleets((await prepareRun(execution)).all);
  const trained = await mapConcurrently(execution, groups, async (execution, group) => {
    const models = await trainGroup(execution, group);
    // An asset can do without a model, so it does not keep the others from theirs.
    const failure = models.find((model) => model instanceof UserError);
    if (failure && !group[0]!.subject.asset) throw failure;
    return models;
  });
  const failures = trained.flat().filter((model) => model instanceof UserError);
  const models = distinct(trained.flat().filter((model): model is StoredModel => !(model instanceof UserError)));
  if (models.length === 0) throw failures[0]!;
  return outcome({ modelIds: distinct(models.map((model) => model.id)) }, [
    ...failures.map(({ message }) => `${message} It has no model yet.`),
    ...models.flatMap((model) => trainingWarningsOf(model)()),
  ]);
};

export const executeForecast: Executor = async (execution) => {
  const { span, quantiles } = modelRequestOf<ForecastRequest>(execution.run);
  const { all } = await prepareRun(execution);
  const issued = await issueAll(execution, all, { span, quantiles, asOf: execution.run.asOf });
  const output = {
    modelIds: distinct(issued.map(({ model }) => model.id)),
    forecastIds: distinct(issued.flatMap(({ forecasts }) => forecasts.map((forecast) => forecast.id))),
  };
  return outcome(output, warningsOf(issued));
};

export const executeBacktest: Executor = async (execution) => {
  const request = modelRequestOf<BacktestRequest>(execution.run);
  const { portfolio, all } = await prepareRun(execution);
  const scored = await mapConcurrently(execution, groupFleets(all), (execution, group) =>
    backtest(execution, group, request, issuesOf(request, portfolio.timeZone)),
  );
  const bySubject = new Map(scored.flatMap((group) => [...group]));
  const parts = all.map((prepared) => bySubject.get(prepared)!);
  return outcome(
    { results: parts.flatMap(({ results }) => results) },
    parts.flatMap(({ warnings }) => warnings),
  );
};
