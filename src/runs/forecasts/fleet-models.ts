// A fleet is served by one model, and members that joined or changed since by later ones with the same networks.
import { isDeepStrictEqual } from 'node:util';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { MIN_HISTORY_DAYS } from '../../forecast/index.js';
import type { Database } from '../../platform/database.js';
import { readExtents } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { SlowWorkError } from '../lifecycle/jobs.js';
import { findHistoryAxis, type Vantage } from './data.js';
import { changesSince, correctionWarnings, findCandidates, learnedOutages, OUTGROWN, type Fit } from './fit.js';
import { fleetSourceOf, keyOf, MIN_FLEET_SIZE } from './fleets.js';
import { memberSpecOf, seriesKeysIn, sourceOfSpec, specHashOf, type Source } from './spec.js';
import { reportOf, specOf, WITHOUT_WEIGHTS, type StoredModel } from './stored.js';
import { trainFleet } from './train-fleet.js';
import { withTrainingLock } from './training-lock.js';

/** Fitting this many series to networks that exist takes a moment. */
const MAX_QUICK_MEMBERS = 4;

export interface FleetQuery {
  portfolioId: string;
  members: readonly Source[];
  vantage: Vantage;
  maxAgeDays: number;
}

/** The members with enough history to be learned, each with the end of it. */
async function seasoned(db: Database, { members, vantage }: Pick<FleetQuery, 'members' | 'vantage'>) {
  const queries = members.map((member) => ({ series: member.seriesByKey.get(keyOf(member))!, cutoff: vantage.cutoff }));
  const ends = (await readExtents(db, queries)).flatMap((extent, at) => {
    const endMs = Math.min(vantage.issuedAtMs, extent?.toMs ?? 0);
    return extent && endMs - extent.fromMs >= MIN_HISTORY_DAYS * DAY_MS ? [[members[at]!, endMs] as const] : [];
  });
  return new Map(ends);
}

/** The members that a model has learned as they are now described, and not too long ago. */
function learnedMembers(model: StoredModel, endsMs: Map<Source, number>, maxAgeDays: number): Source[] {
  const spec = specOf(model);
  const periodsByKey = new Map(reportOf(model).members!.map(({ series, periods }) => [series, periods]));
  return [...endsMs].flatMap(([member, endMs]) => {
    const [periods, then] = [periodsByKey.get(keyOf(member)), memberSpecOf(spec, keyOf(member))];
    if (periods === undefined || specHashOf(then!) !== specHashOf(member.spec)) return [];
    const ageMs = endMs - model.trainedTo.getTime();
    const isYoung = ageMs < maxAgeDays * DAY_MS && ageMs <= (OUTGROWN - 1) * periods * spec.stepMinutes * MINUTE_MS;
    return isYoung && isDeepStrictEqual(learnedOutages(model, then!), learnedOutages(model, member.spec)) ? member : [];
  });
}

/** Stored models for the members that have one, and the members that need one. */
export async function coverFleet(db: Database, query: FleetQuery) {
  const { portfolioId, members, vantage, maxAgeDays } = query;
  const open = await seasoned(db, query);
  const fits = new Map<Source, Fit>();
  const { spec, neededBy } = fleetSourceOf(members);
  const oldestMs = Math.min(vantage.issuedAtMs, ...open.values()) - maxAgeDays * DAY_MS;
  for (const model of await findCandidates(db, { portfolioId, spec, vantage, oldestMs })) {
    if (open.size === 0) break;
    const learned = learnedMembers(model, open, maxAgeDays);
    if (learned.length === 0) continue;
    const source = await sourceOfSpec(db, portfolioId, specOf(model), neededBy);
    const changes = await changesSince(db, model, {
      source,
      vantage,
      historyAxis: await findHistoryAxis(db, source, vantage),
    });
    if (!changes) continue;
    // Through the networks, what this run may not see of one member would reach all the others.
    const mayHaveSeenMore = model.recordedThrough > vantage.cutoff.sequence;
    const isDoubted =
      changes.some(({ isMaterial }) => isMaterial) ||
      (reportOf(model).networksOf?.sequence ?? 0) > vantage.cutoff.sequence;
    if (mayHaveSeenMore && isDoubted) continue;
    for (const member of learned) {
      const keys = seriesKeysIn(member.spec);
      const own = changes.filter(({ key }) => keys.includes(key));
      if (own.some(({ isMaterial }) => isMaterial)) continue;
      fits.set(member, { model, warnings: correctionWarnings(model, own) });
      open.delete(member);
    }
  }
  const lacking = [...open.keys()];
  return { fits, lacking: fits.size + lacking.length < MIN_FLEET_SIZE ? [] : lacking };
}

/** The model that serves the most members. */
export function mainModelOf(fits: Iterable<Pick<Fit, 'model'>>): StoredModel | undefined {
  const counts = new Map<StoredModel, number>();
  for (const { model } of fits) counts.set(model, (counts.get(model) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function withFleetLock<Result>(execution: Execution, members: readonly Source[], work: () => Promise<Result>) {
  return withTrainingLock(execution, `${execution.run.portfolioId} ${specHashOf(fleetSourceOf(members).spec)}`, work);
}

/** A member is left out if it has too little history, or too few peers that have enough. */
export async function obtainFleetModels(execution: Execution, query: FleetQuery): Promise<Map<Source, Fit>> {
  const { db } = execution.context;
  const lenderOf = ({ fits, lacking }: typeof stored) =>
    lacking.length < fits.size ? mainModelOf(fits.values()) : undefined;
  const checkPace = (cover: typeof stored) => {
    const isSlow = cover.lacking.length > (lenderOf(cover) ? MAX_QUICK_MEMBERS : 0);
    if (execution.mustBeQuick && isSlow) throw new SlowWorkError();
  };
  const stored = await coverFleet(db, query);
  if (stored.lacking.length === 0) return stored.fits;
  checkPace(stored);
  // Members that join take a lock of their own, so that they never wait for a training of the whole fleet.
  const name = `${query.portfolioId} joining ${keyOf(stored.lacking[0]!)}`;
  const train = async () => {
    const cover = await coverFleet(db, query);
    checkPace(cover);
    const trained = await trainFleet(execution, cover.lacking, query.vantage, lenderOf(cover));
    for (const [member, model] of trained) cover.fits.set(member, { model, warnings: [] });
    return cover.fits;
  };
  return lenderOf(stored) ? withTrainingLock(execution, name, train) : withFleetLock(execution, query.members, train);
}

/** New networks for the whole fleet, unless an earlier attempt at this run has stored them. */
export async function trainNewFleet(execution: Execution, members: readonly Source[], vantage: Vantage) {
  const { context, run } = execution;
  const open = await seasoned(context.db, { members, vantage });
  if (open.size < MIN_FLEET_SIZE) return new Map<Source, StoredModel>();
  return withFleetLock(execution, members, async () => {
    const where = { runId: run.id, specHash: specHashOf(fleetSourceOf(members).spec) };
    const stored = await context.db.forecastModel.findMany({ where, omit: WITHOUT_WEIGHTS });
    const done = new Map(
      stored.flatMap((model) => learnedMembers(model, open, Infinity).map((member) => [member, model])),
    );
    const rest = [...open.keys()].filter((member) => !done.has(member));
    return new Map([...done, ...(await trainFleet(execution, rest, vantage, stored[0]))]);
  });
}
