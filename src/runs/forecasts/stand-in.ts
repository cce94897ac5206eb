// A new asset borrows the model of a peer, or does without one, so that it does not fail the plan.
import { inWriteTransaction } from '../../audit/index.js';
import type { UserError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import {
  chooseLender,
  dataWindow,
  LOOKBACK_DAYS,
  MIN_HISTORY_DAYS,
  type Loan,
  type Recent,
} from '../../forecast/index.js';
import type { Database } from '../../platform/database.js';
import { axisCovering, explainLateValues, spanOf } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { countValues, periodsEndedBy, readDataset, valuesIn, type Dataset } from './data.js';
import { standInOffThread, withCause } from './engine-calls.js';
import { fleetSourceOf, keyOf, unitsOf } from './fleets.js';
import { toEngineData } from './in-service.js';
import { timesOf, type Issued, type Order } from './issue.js';
import type { Prepared } from './models.js';
import { specHashOf, type ModelSpec, type Source } from './spec.js';
import { findForecasts, readingOf, storeForecasts } from './store-forecasts.js';
import { describeModel, readEngineModels, WITHOUT_WEIGHTS, type ModelReport, type StoredModel } from './stored.js';
import { storeModel, type Training } from './train.js';

/** With more recent values than this, a lack of data is not for want of history. Gaps and cleaning take their share. */
const NEWCOMER_DAYS = 2 * MIN_HISTORY_DAYS;

export interface Newcomer extends Prepared {
  window: Dataset;
  recent: Recent;
  /** Why it has no model of its own. */
  cause: UserError;
}

export interface Peer extends Prepared {
  model: StoredModel;
}

function recentOf({ source, subject }: Prepared, window: Dataset): Recent {
  const { values, outOfService, curtailed, kind, capacity, latitude, longitude } = toEngineData(source, window)
    .targets[0]!;
  const isHeldDown = (period: number) => Boolean(outOfService?.[period]) || (curtailed?.[period] ?? 0) > 0;
  return {
    ...{ kind, latitude, longitude, capacity: capacity ?? subject.asset?.capacity },
    values: Float64Array.from(values, (value, period) => (isHeldDown(period) ? NaN : value)),
    unit: source.seriesByKey.get(keyOf(source))!.unit,
  };
}

const daysIn = ({ recent, window }: Pick<Newcomer, 'recent' | 'window'>) =>
  (countValues(recent.values) * window.axis.stepMinutes * MINUTE_MS) / DAY_MS;

/** Throws the cause, unless the subject is an asset with hardly any recent values. */
export async function asNewcomer({ context, run }: Execution, prepared: Prepared, order: Order, cause: UserError) {
  const { source, subject, pinned } = prepared;
  if (!subject.asset || pinned) throw cause;
  const { axis, vantage } = timesOf(run, source.spec, order);
  const span = dataWindow(axis, { ...axis, issuedAtMs: vantage.issuedAtMs });
  const window = await readDataset(context.db, source, axisCovering(source.spec, span), vantage);
  const newcomer: Newcomer = { ...prepared, window, recent: recentOf(prepared, window), cause };
  if (daysIn(newcomer) >= NEWCOMER_DAYS) throw cause;
  return newcomer;
}

function isFilledAhead({ window }: Newcomer, key: string | undefined, startMs: number): boolean {
  const values = valuesIn(window, 'knownAhead', key);
  return values !== undefined && !values.subarray(periodsEndedBy(window.axis, startMs)).some(Number.isNaN);
}

/** The newcomer's inputs in the order of the lender's, if they have the same units. */
function inputsLike(lender: Source, own: Source): Pick<ModelSpec, 'knownAheadSeries' | 'pastSeries'> | undefined {
  const [knownAheadSeries, pastSeries] = (['knownAheadSeries', 'pastSeries'] as const).map((list) => {
    const theirs = lender.spec[list];
    const left = own.spec[list].filter((key) => !theirs.includes(key));
    return theirs.flatMap((key) => {
      if (own.spec[list].includes(key)) return key;
      const at = unitsOf(own, left).indexOf(lender.seriesByKey.get(key)!.unit);
      return at < 0 ? [] : left.splice(at, 1);
    });
  }) as [string[], string[]];
  const matches =
    knownAheadSeries.length + pastSeries.length === lender.spec.knownAheadSeries.length + lender.spec.pastSeries.length;
  return matches ? { knownAheadSeries, pastSeries } : undefined;
}

/** It has learned nothing, and gives the forecasts of a newcomer a model to name. */
function standInModel(execution: Execution, training: Training): Promise<StoredModel> {
  const { history, source, vantage } = training;
  const axis = { ...history.axis, periods: periodsEndedBy(history.axis, vantage.issuedAtMs) };
  const report: ModelReport = {
    ...{ backend: 'none', trainedFromMs: axis.startMs, trainedToMs: spanOf(axis).toMs, losesToBaseline: false },
    ...{ lossCurve: [], validation: [], attention: [], warnings: [] },
  };
  const window = { ...history, axis, lastKnownAtMs: vantage.cutoff.asOf.getTime() };
  const where = { portfolioId: execution.run.portfolioId, specHash: specHashOf(source.spec) };
  return inWriteTransaction(
    execution.context,
    async (context) =>
      (await context.db.forecastModel.findFirst({ where, omit: WITHOUT_WEIGHTS })) ??
      storeModel(
        { ...execution, context },
        { ...training, history: window },
        { description: null, weights: new Uint8Array(), report },
      ),
  );
}

interface Borrowing extends Omit<Loan, 'peer'> {
  peer: Peer;
  window: Dataset;
}

function explain(newcomer: Newcomer, hasVendor: boolean, borrowing?: Borrowing & { takesOwnInputs: boolean }): string {
  const days = Math.floor(10 * daysIn(newcomer)) / 10;
  const finding = `${newcomer.subject.neededBy} has too little history: series "${keyOf(newcomer.source)}" has ${days} days of values in the last ${LOOKBACK_DAYS}.`;
  if (!borrowing) {
    if (hasVendor) return `${finding} It takes the vendor's forecast, and its band is a guess.`;
    const ground =
      countValues(newcomer.recent.values) > 0 ? 'repeats their mean, and its band is a guess' : 'is taken as 0';
    return `${finding} With no peer to borrow from, it ${ground}.`;
  }
  const { peer, factor, basis, takesOwnInputs } = borrowing;
  const size = {
    values: `at ${Number(factor.toPrecision(3))} times its size, going by those values`,
    capacity: `at ${Number(factor.toPrecision(3))} times its size, going by their capacities`,
    nothing: 'at the same size, since nothing says otherwise; give the series a capacity',
  }[basis];
  const inputs = takesOwnInputs ? '' : " It reads that peer's inputs, since its own have other units.";
  return `${finding} It borrows ${describeModel(peer.model)} and the history of its peer "${keyOf(peer.source)}", ${size}.${inputs} Its band is a guess.`;
}

/** Reads the peers of one kind and grid once, however many newcomers there are. */
function lenderFinder({ context, run }: Execution, peers: readonly Peer[], order: Order) {
  const traitsOf = ({ source: { spec } }: Prepared) =>
    `${spec.targets[0]!.kind} ${spec.stepMinutes} ${spec.offsetMinutes}`;
  const read = new Map<string, { window: Dataset; recents: Recent[] }>();
  return async (newcomer: Newcomer): Promise<Borrowing | undefined> => {
    const traits = traitsOf(newcomer);
    const alike = peers.filter(
      (peer) => peer.subject.asset && peer.source.spec.targets.length === 1 && traitsOf(peer) === traits,
    );
    if (alike.length === 0) return undefined;
    const { axis } = newcomer.window;
    if (!read.has(traits)) {
      const source = fleetSourceOf(alike.map((peer) => peer.source));
      const window = await readDataset(context.db, source, axis, timesOf(run, source.spec, order).vantage);
      read.set(traits, { window, recents: alike.map((peer) => recentOf(peer, window)) });
    }
    const { window, recents } = read.get(traits)!;
    const loan = chooseLender(newcomer.recent, recents, DAY_MS / (axis.stepMinutes * MINUTE_MS));
    return loan ? { ...loan, peer: alike[loan.peer]!, window } : undefined;
  };
}

async function lenderOf(db: Database, { peer, window, factor }: Borrowing, takesOwnInputs: boolean) {
  const model = (await readEngineModels(db, peer.model)).modelOf(keyOf(peer.source));
  return { model, data: toEngineData(peer.source, window), factor, takesOwnInputs };
}

async function standIn(
  execution: Execution,
  newcomer: Newcomer,
  order: Order,
  findLender: ReturnType<typeof lenderFinder>,
): Promise<Issued> {
  const { db } = execution.context;
  const { source, window, recent } = newcomer;
  const { axis, vantage } = timesOf(execution.run, source.spec, order);
  const hasVendor = isFilledAhead(newcomer, source.spec.targets[0]!.vendorSeries, axis.startMs);
  const borrowing = hasVendor ? undefined : await findLender(newcomer);
  const past = { ...spanOf(window.axis), toMs: vantage.issuedAtMs };
  const late = await explainLateValues(db, source.seriesByKey.get(keyOf(source))!, past, vantage.cutoff);
  // A history that is there, but not in time, is a mistake in the cut-off and no new asset.
  if (late && !borrowing && !hasVendor && countValues(recent.values) === 0) throw newcomer.cause;

  const lenderModel = borrowing?.peer.source.spec.settings.model;
  const spec: ModelSpec = {
    ...source.spec,
    settings: { ...source.spec.settings, model: lenderModel ?? (hasVendor ? 'VENDOR' : 'PERSISTENCE') },
    standIn: borrowing ? { lenderModelId: borrowing.peer.model.id, lenderSeries: keyOf(borrowing.peer.source) } : {},
  };
  const model = await standInModel(execution, { source: { ...source, spec }, vantage, history: window });
  const issue = { model, vantage, axis, quantiles: order.quantiles };
  const reading = readingOf(issue, source, window, [borrowing?.window.hash, borrowing?.factor, recent.capacity]);
  let forecasts = await findForecasts(db, [reading]);
  if (forecasts.length === 0) {
    const inputs = borrowing && inputsLike(borrowing.peer.source, source);
    const data = toEngineData({ ...source, spec: { ...spec, ...inputs } }, window);
    const request = {
      ...{
        ...axis,
        issuedAtMs: vantage.issuedAtMs,
        quantiles: order.quantiles,
        cleaningOff: spec.settings.cleaningOff,
      },
      data,
      lender: borrowing && (await lenderOf(db, borrowing, inputs !== undefined)),
    };
    const result = await withCause(source.neededBy, [], standInOffThread(execution, request));
    const explanation = explain(
      newcomer,
      hasVendor,
      borrowing && { ...borrowing, takesOwnInputs: inputs !== undefined },
    );
    result.warnings.unshift(late ? `${explanation} ${late}` : explanation);
    forecasts = await storeForecasts(execution, issue, [{ ...reading, result }]);
  }
  return { model, forecasts, warnings: forecasts[0]!.warnings, isNotable: true };
}

export async function standInFor(
  execution: Execution,
  newcomers: readonly Newcomer[],
  peers: readonly Peer[],
  order: Order,
) {
  const findLender = lenderFinder(execution, peers, order);
  const issued: Issued[] = [];
  for (const newcomer of newcomers) issued.push(await standIn(execution, newcomer, order, findLender));
  return issued;
}
