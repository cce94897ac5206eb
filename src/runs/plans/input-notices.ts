// Tells of revisions under a plan that is in force.
import type { Context } from '../../access/index.js';
import { inWriteTransaction } from '../../audit/index.js';
import { DAY_MS } from '../../core/time.js';
import { KINDS } from '../../dispatch/index.js';
import { emitEvent } from '../../events/index.js';
import { LOOKBACK_DAYS } from '../../forecast/index.js';
import type { Database, Publication, Run } from '../../platform/database.js';
import { addJob, type Task } from '../../platform/queue/jobs.js';
import type { WrittenSpan } from '../../series/index.js';
import { LANES } from '../lifecycle/jobs.js';
import { daysAround, hullOf, overlap } from '../lifecycle/spans.js';
import { describeRun } from '../lifecycle/state.js';
import { readChanges, readPlannedOn, type ChangedInput, type ChangedValue, type PlannedOn } from './changed-inputs.js';
import { readInForce } from './in-force.js';

const CHECK_INPUTS = 'check-inputs';
const MAX_SERIES_NAMED = 5;

/** Wind, sun and load, which meters overwrite as the day goes on. */
const MEASURED_FIELDS = new Set(
  KINDS.flatMap(({ fields }) => Object.keys(fields).filter((name) => 'uncertain' in fields[name]!)),
);

/** The audit events after one and up to another. */
interface Writes {
  after: number;
  through: number;
}

/** Each further measurement of a series that is known to have changed would be an event every few minutes. */
function isNews(before: ChangedInput, now: ChangedInput, time: Date): boolean {
  const nameOf = ({ start, current }: ChangedValue) => `${start.getTime()} ${current}`;
  const told = new Set(before.values.map(nameOf));
  const isMetered = told.size > 0 && now.sources.every(({ field }) => MEASURED_FIELDS.has(field));
  return now.values.some((value) => !told.has(nameOf(value)) && !(isMetered && value.start <= time));
}

async function notify(context: Context, run: Run, inputs: PlannedOn[], { after, through }: Writes): Promise<void> {
  if (inputs.length === 0 || through <= after) return;
  const { db } = context;
  const now = await readChanges(db, inputs, { sequence: through });
  const before = await readChanges(db, inputs, { sequence: after });
  const series = now.flatMap((input, position) =>
    isNews(before[position]!, input, context.now()) ? input.series.key : [],
  );
  if (series.length === 0) return;

  const { key: scenario } = await db.scenario.findUniqueOrThrow({ where: { id: run.scenarioId! } });
  const names = series.slice(0, MAX_SERIES_NAMED).map((key) => `"${key}"`);
  const others = series.length > names.length ? ` and ${series.length - names.length} more` : '';
  const text = `Series ${names.join(', ')}${others} changed under the published ${describeRun(run)} in scenario "${scenario}".`;
  const event = { type: 'plan.inputs-changed', portfolioId: run.portfolioId } as const;
  const data = { runId: run.id, scenario, day: run.day, series, recordedThrough: through };
  await inWriteTransaction(context, async (context) => {
    // A job may run twice.
    if (await context.db.event.findFirst({ where: { ...event, data: JSON.stringify(data) } })) return;
    await emitEvent(context, { ...event, text, data });
  });
}

/** For writes to one portfolio. Those before a publication are left to its own check. */
export async function notifyOfRevisions(context: Context, writes: readonly WrittenSpan[]): Promise<void> {
  const { db } = context;
  const revisions = writes.filter(({ revises }) => revises);
  if (revisions.length === 0) return;
  const { fromMs, toMs } = hullOf(revisions);
  const days = daysAround({ fromMs, toMs: toMs + (LOOKBACK_DAYS + 1) * DAY_MS });
  for (const { runId, sequence } of await readInForce(db, revisions[0]!.portfolioId, days)) {
    const later = revisions.filter((write) => write.sequence > sequence);
    if (later.length === 0) continue;
    const run = await db.run.findUniqueOrThrow({ where: { id: runId } });
    const [inputs] = await readPlannedOn(db, [run]);
    const touched = inputs!.filter(({ series, span }) =>
      later.some((write) => overlap(write, span) && write.seriesKeys.includes(series.key)),
    );
    const sequences = later.map((write) => write.sequence).sort((a, b) => a - b);
    await notify(context, run, touched, { after: sequences[0]! - 1, through: sequences.at(-1)! });
  }
}

/** For revisions between a run's start and its publication. */
export function queueInputCheck(db: Database, { runId, sequence }: Publication): Promise<void> {
  return addJob(db, { task: CHECK_INPUTS, payload: { runId, sequence }, priority: 1 });
}

export const checkInputsTask: Task<Context> = {
  name: CHECK_INPUTS,
  lane: LANES.upkeep,
  async run(context, payload) {
    const { runId, sequence } = payload as Pick<Publication, 'runId' | 'sequence'>;
    const run = await context.db.run.findUniqueOrThrow({ where: { id: runId } });
    const [inputs] = await readPlannedOn(context.db, [run]);
    await notify(context, run, inputs!, { after: run.startSequence, through: sequence });
  },
};
