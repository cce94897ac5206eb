// What runs in an engine process; engine-calls.ts sends it there.
import { UserError, type Problem } from '../../core/errors.js';
import * as engine from '../../forecast/index.js';

export { scoreBacktest, standInForecast } from '../../forecast/index.js';

type Report = (progress: { fraction: number }) => void;

/** What is wrong with one series is no reason to drop the work on the others. */
export type Attempted<Result> = { result: Result } | { problems: readonly Problem[] };

async function attemptEach<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>) {
  const attempts: Attempted<Result>[] = [];
  for (const item of items) {
    try {
      attempts.push({ result: await work(item) });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      attempts.push({ problems: error.problems });
    }
  }
  return attempts;
}

export function train(request: engine.TrainingRequest, report: Report) {
  return engine.trainModel(request, (fraction) => report({ fraction }));
}

export function fitFleetPart(request: Parameters<typeof engine.fitFleetPart>[0], report: Report) {
  return engine.fitFleetPart(request, (fraction) => report({ fraction }));
}

export function describeMembers({
  members,
  shared,
  ...common
}: engine.FleetRequest & { shared: engine.SharedNetworks }) {
  return attemptEach(members, (member) => engine.describeMember({ ...common, ...member }, shared));
}

export function forecastEach(requests: engine.ForecastRequest[]) {
  return attemptEach(requests, engine.forecast);
}
