import { dayBounds } from '../../core/days.js';
import { formatInstant } from '../../core/time.js';
import { GRID_KEY, type CaseFile } from '../../dispatch/index.js';
import { sql, type Database, type Run } from '../../platform/database.js';
import { spanOf } from '../../series/index.js';
import { requestOf } from './request.js';

interface Source {
  run: Run;
  /** Its flow counts up to this time. */
  untilMs: number;
}

interface Flows {
  runId: string;
  planned: number[] | null;
  settled: number[] | null;
  settledPeakMw: number | null;
  plannedPeakMw: number | null;
}

/** A plan goes by what was in force and known at its start; a settlement by the plans of record, which totals add up. */
interface View {
  purpose: 'plan' | 'settlement';
  /** Nothing recorded after this audit event is used. */
  sequence: number;
}

const STATED_PEAK =
  "the scenario's peakSoFarMw, which counts as paid for in every month. If it was one month's reading, remove it, " +
  "and give readings as the grid's state";

const startMsOf = (run: Run) => requestOf(run).horizon.startMs;
const measuredPeakMw = (run: Run) => requestOf(run).operations.state?.find(({ key }) => key === GRID_KEY)?.peakSoFarMw;
const megawatts = (value: number) => `${Number(value.toPrecision(6))} MW`;

/** The published plans of the month that begin before the run, in order of time. */
async function publishedBefore(db: Database, run: Run, firstDay: string, view: View): Promise<Source[]> {
  const publications = await db.publication.findMany({
    where: {
      portfolioId: run.portfolioId,
      day: { gte: firstDay, lte: run.day! },
      sequence: { lte: view.sequence },
      ...(view.purpose === 'settlement' && { startsAt: null }),
    },
    include: { run: true },
    orderBy: [{ day: 'desc' }, { sequence: 'desc' }],
  });
  let untilMs = startMsOf(run);
  const sources: Source[] = [];
  for (const { run: earlier } of publications) {
    if (startMsOf(earlier) >= untilMs) continue;
    sources.unshift({ run: earlier, untilMs });
    untilMs = startMsOf(earlier);
  }
  return sources;
}

/** Only the grid's part of each document leaves the database. */
async function readFlows(db: Database, sources: Source[], { sequence }: View): Promise<Map<string, Flows>> {
  const flow = sql`'{schedule,grid,powerMw}'`;
  const rows = await db.$queryRaw<Flows[]>`
    SELECT files."runId", "resultFile"::json #> ${flow} AS "planned", "details"::json #> ${flow} AS "settled",
      ("caseFile"::json #>> '{grid,peakSoFarMw}')::float8 AS "plannedPeakMw",
      ("details"::json #>> '{caseFile,grid,peakSoFarMw}')::float8 AS "settledPeakMw"
    FROM "DispatchFiles" files LEFT JOIN LATERAL (
      SELECT "details" FROM "Settlement" WHERE "runId" = files."runId" AND "dataSequence" <= ${sequence}
      ORDER BY "number" DESC LIMIT 1) latest ON true
    WHERE files."runId" = ANY(${sources.map(({ run }) => run.id)}::uuid[])`;
  return new Map(rows.map((row) => [row.runId, row]));
}

/** The month's highest import before a run, from the published plans and from its parent; undefined without any. */
async function peakBefore(db: Database, run: Run, timeZone: string, view: View) {
  const firstDay = `${run.day!.slice(0, 'YYYY-MM'.length)}-01`;
  const monthStartMs = dayBounds(firstDay, timeZone).startMs;
  const sources = await publishedBefore(db, run, firstDay, view);
  const { parentRunId } = requestOf(run).operations;
  const isApart = parentRunId !== undefined && !sources.some((source) => source.run.id === parentRunId);
  const parent = isApart ? await db.run.findUniqueOrThrow({ where: { id: parentRunId } }) : undefined;
  if (parent) sources.push({ run: parent, untilMs: startMsOf(run) });
  const flows = await readFlows(db, sources, view);

  let peak: { mw: number; origin: string } | undefined;
  const raise = (mw: number | null | undefined, origin: string) => {
    if (mw != null && mw > (peak?.mw ?? -Infinity)) peak = { mw, origin };
  };
  for (const { run: earlier, untilMs } of sources) {
    const { planned, settled, plannedPeakMw, settledPeakMw } = flows.get(earlier.id)!;
    const { fromMs, toMs } = spanOf(requestOf(earlier).horizon);
    const isSettled =
      settled !== null && (view.purpose === 'settlement' || Math.min(toMs, untilMs) <= run.asOf.getTime());
    if (fromMs >= monthStartMs) {
      const measuredMw = measuredPeakMw(earlier);
      // A meter overrules what was only planned or simulated before it.
      if (measuredMw !== undefined && view.purpose === 'plan') peak = undefined;
      raise(measuredMw, `as measured for the plan of ${earlier.day}`);
      if (earlier === parent) raise(isSettled ? settledPeakMw : plannedPeakMw, 'as the parent run had it');
    }
    ((isSettled ? settled : planned) ?? []).forEach((mw, t, { length }) => {
      const atMs = fromMs + (t * (toMs - fromMs)) / length;
      if (atMs < monthStartMs || atMs >= untilMs || mw <= (peak?.mw ?? -Infinity)) return;
      raise(mw, `as ${isSettled ? 'settled' : 'planned'} for ${formatInstant(atMs)}`);
    });
  }
  return peak;
}

/** The case with the month's peak so far, and a sentence that says where it is from. `statedMw` is the scenario's. */
export async function withMonthPeak(db: Database, run: Run, caseFile: CaseFile, statedMw = 0, view: View) {
  const { grid, timeZone } = caseFile;
  if (grid?.peakPrice === undefined) return { caseFile, warnings: [] };
  const measuredMw = measuredPeakMw(run);
  const isMeasured = measuredMw !== undefined;
  const looksBack = run.studyId === null && !(isMeasured && view.purpose === 'plan');
  const earlier = looksBack ? await peakBefore(db, run, timeZone!, view) : undefined;
  const own = isMeasured
    ? { mw: measuredMw, origin: 'as measured' }
    : { mw: statedMw, origin: statedMw > 0 ? STATED_PEAK : 'since no earlier import of this month is known' };
  const { mw, origin } = earlier && earlier.mw > own.mw ? earlier : own;
  const warning =
    run.studyId === null
      ? `The peak charge is on imports above ${megawatts(mw)}, ${origin}.`
      : `Each day of a study pays for its own peak above ${megawatts(mw)}, so a sum over days counts more than a month's bill.`;
  return {
    caseFile: { ...caseFile, grid: { ...grid, peakSoFarMw: mw, nextMonthPeakMw: statedMw } },
    warnings: [warning],
  };
}
