import { UserError } from '../../core/errors.js';
import { clamp } from '../../core/numbers.js';
import type { FleetRequest, SharedNetworks, TrainedModel, TrainingReport } from '../../forecast/index.js';
import { axisCovering, spanOf } from '../../series/index.js';
import { partOf, type Execution } from '../lifecycle/execution.js';
import { countValues, findHistoryAxis, partFor, readDataset, valuesIn, type Dataset, type Vantage } from './data.js';
import { causedError, describeOffThread, fitFleetOffThread, unlessDataLacks, withCause } from './engine-calls.js';
import { fleetSourceOf, keyOf, LOSING_SHARE_OF_FLEET } from './fleets.js';
import { toEngineData } from './in-service.js';
import { learnedBy } from './learned.js';
import type { Source } from './spec.js';
import { readEngineModels, reportOf, type FleetDescription, type ModelReport, type StoredModel } from './stored.js';
import { historyNotes, storeModel } from './train.js';

/** Training is bounded, so more members than this would teach the networks no more. */
const SAMPLE_SIZE = 32;
/** A model's history is in memory all at once. Members beyond it make further models with the same networks. */
const MAX_VALUES = 20_000_000;
const MAX_MEMBERS = 500;
const NETWORKS_SHARE = 0.4;

interface Lent {
  shared: SharedNetworks;
  model: StoredModel;
}

function requestOf(members: readonly Source[], history: Dataset): FleetRequest {
  const { settings, seed, leadHours, horizonHours } = members[0]!.spec;
  return {
    ...{ settings, seed, leadHours, horizonHours },
    members: members.map((member) => ({
      data: toEngineData(member, history),
      inputUnits: Object.fromEntries([...member.seriesByKey].map(([key, { unit }]) => [key, unit])),
    })),
  };
}

const periodsOf = (member: Source, history: Dataset) => countValues(valuesIn(history, 'target', keyOf(member))!);

/** Spread evenly over the members, of whom those with a short history come last. */
function sampleOf(members: readonly Source[], history: Dataset): Source[] {
  const counts = members.map((member) => periodsOf(member, history));
  const enough = (counts.toSorted((a, b) => b - a)[SAMPLE_SIZE - 1] ?? 0) / 2;
  const long = members.filter((_, at) => counts[at]! >= enough);
  const size = Math.min(SAMPLE_SIZE, long.length);
  return Array.from({ length: size }, (_, at) => long[Math.floor((at * long.length) / size)]!);
}

function joinReports(reports: TrainingReport[]): TrainingReport {
  const attention = new Map<string, number>();
  for (const { input, weight } of reports.flatMap((report) => report.attention))
    attention.set(input, (attention.get(input) ?? 0) + weight / reports.length);
  return {
    ...reports[0]!,
    trainedFromMs: Math.min(...reports.map((report) => report.trainedFromMs)),
    trainedToMs: Math.max(...reports.map((report) => report.trainedToMs)),
    validation: reports.flatMap((report) => report.validation),
    losesToBaseline:
      reports.filter((report) => report.losesToBaseline).length >= LOSING_SHARE_OF_FLEET * reports.length,
    attention: [...attention].map(([input, weight]) => ({ input, weight })).sort((a, b) => b.weight - a.weight),
    warnings: [...new Set(reports.flatMap((report) => report.warnings))],
  };
}

async function describeMembers(
  execution: Execution,
  members: readonly Source[],
  history: Dataset,
  vantage: Vantage,
  shared: SharedNetworks,
) {
  const attempts = await describeOffThread(execution, requestOf(members, history), shared);
  const described = new Map<Source, TrainedModel>();
  for (const [at, attempt] of attempts.entries()) {
    const source = members[at]!;
    if ('problems' in attempt) {
      unlessDataLacks(causedError(source.neededBy, [], new UserError(attempt.problems)));
      continue;
    }
    const notes = await historyNotes(execution.context.db, { source, vantage, history: partFor(source, history) });
    attempt.result.report.warnings.push(...notes.late, ...notes.capacity);
    described.set(source, attempt.result);
  }
  return described;
}

async function trainBlock(execution: Execution, members: readonly Source[], vantage: Vantage, lent?: Lent) {
  const { db } = execution.context;
  const source = fleetSourceOf(members);
  const own = spanOf(await findHistoryAxis(db, source, vantage));
  // The networks have seen what their first model saw, so this one must be no easier to admit.
  const axis = axisCovering(source.spec, { ...own, toMs: Math.max(own.toMs, lent?.model.trainedTo.getTime() ?? 0) });
  const history = await readDataset(db, source, axis, vantage);
  history.lastKnownAtMs = Math.max(history.lastKnownAtMs, lent?.model.lastKnownAt.getTime() ?? 0);
  const fit = () =>
    fitFleetOffThread(partOf(execution, 0, NETWORKS_SHARE), requestOf(sampleOf(members, history), history));
  const shared = lent?.shared ?? (await withCause(source.neededBy, [], fit()).catch(unlessDataLacks));
  if (shared instanceof UserError) return null;
  const described = await describeMembers(partOf(execution, NETWORKS_SHARE, 1), members, history, vantage, shared);
  if (described.size === 0) return null;

  const { weights, ...networks } = shared;
  const trained = [...described.values()];
  const description: FleetDescription = { ...networks, members: trained.map(({ model }) => model.description) };
  const report: ModelReport = {
    ...joinReports(trained.map(({ report }) => report)),
    members: [...described].map(([member, { report }]) => ({
      series: keyOf(member),
      periods: periodsOf(member, history),
      warnings: report.warnings,
    })),
    networksOf: lent && (reportOf(lent.model).networksOf ?? { id: lent.model.id, sequence: lent.model.sequence }),
  };
  const model = await storeModel(execution, { source, vantage, history }, { description, weights, report });
  await learnedBy(db, model, source, history);
  return { shared, model, served: [...described.keys()] };
}

/** Trains and stores the model of these members, on the networks of `lender` if given. One that lacks data is left out. */
export async function trainFleet(
  execution: Execution,
  members: readonly Source[],
  vantage: Vantage,
  lender?: StoredModel,
) {
  const { db } = execution.context;
  const models = new Map<Source, StoredModel>();
  if (members.length === 0) return models;
  let lent: Lent | undefined = lender && { model: lender, shared: (await readEngineModels(db, lender)).shared! };
  const whole = fleetSourceOf(members);
  const valuesEach = ((await findHistoryAxis(db, whole, vantage)).periods * whole.seriesByKey.size) / members.length;
  const blocks = Math.ceil(members.length / clamp(MAX_VALUES / valuesEach, SAMPLE_SIZE, MAX_MEMBERS));
  for (let block = 0; block < blocks; block++) {
    const dealt = members.filter((_, at) => at % blocks === block);
    const trained = await trainBlock(partOf(execution, block / blocks, (block + 1) / blocks), dealt, vantage, lent);
    for (const member of trained?.served ?? []) models.set(member, trained!.model);
    lent ??= trained ?? undefined;
  }
  return models;
}
