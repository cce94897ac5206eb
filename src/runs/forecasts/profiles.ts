import type { Portfolio } from '../../platform/database.js';
import { edgesOf, resample, spanOf, type Axis } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { issueAll } from './issue-all.js';
import { STORED_QUANTILES } from './issue.js';
import { prepareAll } from './models.js';
import { axisOfForecast, valuesOf } from './stored.js';
import { groupUses, type ProfileUse } from './subject.js';

/** In the unit of the profile's series, before its scale and offset. */
export interface ProfileForecastResult {
  mean: number[];
  /** Within each period, where the forecast is finer. */
  lowest: number[];
  highest: number[];
  /** The periods of the forecast itself. */
  issuedAxis: Axis;
  /** In rising order of level. */
  quantiles: { level: number; values: number[] }[];
  forecastId: string;
  modelId: string;
  modelNumber: number;
  warnings: string[];
  /** Its warnings say that it is borrowed or has changed. */
  isNotable: boolean;
}

/**
 * Forecasts profiles onto an axis from what the run may see, training where no model fits. Models and forecasts are
 * stored, and shared with every run that would compute the same. The results come in the order of `uses`.
 */
export async function forecastProfiles(
  execution: Execution,
  { portfolio, ...axis }: Axis & { portfolio: Portfolio },
  uses: readonly ProfileUse[],
): Promise<ProfileForecastResult[]> {
  const order = { span: spanOf(axis), asOf: execution.run.asOf, quantiles: STORED_QUANTILES };
  const edgesMs = edgesOf(axis);
  const results = new Map<ProfileUse, ProfileForecastResult>();
  const groups = groupUses(uses);
  const subjects = groups.map(({ subject }) => ({ ...subject, planStepMinutes: axis.stepMinutes }));
  const prepared = await prepareAll(execution.context.db, portfolio, subjects, execution.run.startSequence);
  (await issueAll(execution, prepared, order)).forEach(({ model, forecasts, warnings, isNotable }, position) => {
    const forecast = forecasts[0]!;
    const { mean, quantiles } = valuesOf(forecast);
    const issuedAxis = axisOfForecast(forecast);
    const onAxis = (values: number[], aggregate?: 'MIN' | 'MAX') => [
      ...resample({ ...issuedAxis, values }, edgesMs, { aggregate }).values,
    ];
    const result = {
      mean: onAxis(mean),
      lowest: onAxis(mean, 'MIN'),
      highest: onAxis(mean, 'MAX'),
      issuedAxis,
      quantiles: quantiles.map(({ level, values }) => ({ level, values: onAxis(values) })),
      forecastId: forecast.id,
      modelId: model.id,
      modelNumber: model.number,
      warnings,
      isNotable,
    };
    for (const use of groups[position]!.uses) results.set(use, result);
  });
  return uses.map((use) => results.get(use)!);
}
