import { MINUTE_MS } from '../../core/time.js';
import { dataWindow } from '../../forecast/index.js';
import type { Database, Run, Series } from '../../platform/database.js';
import {
  axisCovering,
  periodStartMs,
  readFinestSteps,
  readResampled,
  spanOf,
  type Cutoff,
  type Span,
} from '../../series/index.js';
import type { CaseInputs, ProfileSource } from '../dispatch/files.js';
import { requestOf } from '../dispatch/request.js';
import { knownAheadKeysOf } from '../forecasts/data.js';
import { issueTimeOf, readUntilMs } from '../forecasts/issue.js';
import { memberSpecOf, type ModelSpec } from '../forecasts/spec.js';
import { hullOf } from '../lifecycle/spans.js';

/** The part of a series that a run read, itself or through a forecast. */
export interface PlannedOn {
  series: Series;
  span: Span;
  cutoff: Cutoff;
  sources: ProfileSource[];
}

export interface ChangedValue {
  start: Date;
  end: Date;
  planned: number;
  /** Null once retracted. */
  current: number | null;
}

export interface ChangedInput extends PlannedOn {
  values: ChangedValue[];
}

function spansOfForecast(run: Run, spec: ModelSpec): [key: string | undefined, Span][] {
  const axis = axisCovering(spec, spanOf(requestOf(run).horizon));
  const issuedAtMs = issueTimeOf(axis, run.asOf);
  const window = dataWindow(axis, { ...axis, issuedAtMs });
  const measured = [...spec.targets.flatMap((target) => [target.series, target.curtailedSeries]), ...spec.pastSeries];
  const untilMs = readUntilMs(spec, axis, run.asOf);
  // Only periods that had ended by the issue time were read.
  const ended = { ...window, toMs: axisCovering(spec, { fromMs: untilMs, toMs: untilMs }).startMs };
  return [
    ...measured.map((key): [typeof key, Span] => [key, ended]),
    ...knownAheadKeysOf(spec).map((key): [typeof key, Span] => [key, window]),
  ];
}

/** For each run, what it read. One that has no frozen case read nothing. */
export async function readPlannedOn(db: Database, runs: readonly Run[]): Promise<PlannedOn[][]> {
  const files = await db.dispatchFiles.findMany({
    where: { runId: { in: runs.map(({ id }) => id) } },
    select: { runId: true, inputs: true },
  });
  const inputsByRun = new Map(files.map(({ runId, inputs }) => [runId, JSON.parse(inputs) as CaseInputs]));
  const modelIds = [...inputsByRun.values()].flatMap(({ profiles }) =>
    profiles.flatMap(({ modelId }) => modelId ?? []),
  );
  const models = await db.forecastModel.findMany({
    where: { id: { in: [...new Set(modelIds)] } },
    select: { id: true, spec: true },
  });
  const specs = new Map(models.map(({ id, spec }) => [id, JSON.parse(spec) as ModelSpec]));
  const series = await db.series.findMany({ where: { portfolioId: { in: runs.map((run) => run.portfolioId) } } });
  const seriesByKey = new Map(series.map((one) => [`${one.portfolioId} ${one.key}`, one]));

  return runs.map((run) => {
    const inputs = inputsByRun.get(run.id);
    if (!inputs) return [];
    const cutoff = { asOf: new Date(inputs.asOf), sequence: inputs.recordedThrough };
    const horizon = spanOf(requestOf(run).horizon);
    const read = new Map<string, PlannedOn>();
    for (const source of inputs.profiles) {
      const spans = source.modelId
        ? spansOfForecast(run, memberSpecOf(specs.get(source.modelId)!, source.series)!)
        : [[source.series, horizon] as const];
      for (const [key, span] of spans) {
        if (key === undefined) continue;
        const known = read.get(key) ?? {
          series: seriesByKey.get(`${run.portfolioId} ${key}`)!,
          span,
          cutoff,
          sources: [],
        };
        read.set(key, { ...known, span: hullOf([known.span, span]), sources: [...known.sources, source] });
      }
    }
    return [...read.values()];
  });
}

/** For each input, the values that it had and that are others by `now`. One that was only added is no change. */
export async function readChanges(
  db: Database,
  inputs: readonly PlannedOn[],
  now: Cutoff = {},
): Promise<ChangedInput[]> {
  const bothWays = inputs.flatMap((input) => [input, { ...input, cutoff: now }]);
  const steps = await readFinestSteps(
    db,
    bothWays.map(({ series, span, cutoff }) => ({ series, cutoff, axis: axisCovering(series, span) })),
  );
  const axes = inputs.map(({ series, span }, position) => {
    const stepMinutes = Math.min(steps[2 * position]!, steps[2 * position + 1]!);
    return axisCovering({ stepMinutes, offsetMinutes: series.offsetMinutes }, span);
  });
  const read = await readResampled(
    db,
    bothWays.map(({ series, cutoff }, position) => ({ series, cutoff, axis: axes[Math.floor(position / 2)]! })),
  );
  return inputs.map((input, position) => {
    const axis = axes[position]!;
    const values: ChangedValue[] = [];
    read[2 * position]!.forEach((planned, period) => {
      const current = read[2 * position + 1]![period]!;
      if (Number.isNaN(planned) || planned === current) return;
      const startMs = periodStartMs(axis, period);
      const [start, end] = [new Date(startMs), new Date(startMs + axis.stepMinutes * MINUTE_MS)];
      values.push({ start, end, planned, current: Number.isNaN(current) ? null : current });
    });
    return { ...input, values };
  });
}

/** For each run, the series in which a value that it planned on has since been revised or retracted. */
export async function readChangedInputs(db: Database, runs: readonly Run[]): Promise<ChangedInput[][]> {
  const inputs = await readPlannedOn(db, runs);
  const changes = await readChanges(db, inputs.flat());
  return inputs.map(({ length }) => changes.splice(0, length).filter(({ values }) => values.length > 0));
}
