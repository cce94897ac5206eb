import { userError } from '../../core/errors.js';
import { baselineAt, baselineQuantiles } from '../prediction/fitted-quantiles.js';
import { FITTED_LEVELS } from '../models/quantiles.js';
import { indices, quantilesOf } from '../data/statistics.js';
import { FOLD_COUNT, Folds, type Reach } from './folds.js';
import type { Fit } from './train-ensemble.js';
import type { TrainingSet } from './training-set.js';

/** A baseline learns only its band: the quantiles of its own errors over the history, at the lead asked for. */
export function fitBaseline(kind: 'PERSISTENCE' | 'VENDOR', set: TrainingSet, reach: Reach): Fit {
  const folds = new Folds(set);
  const tasks = indices(FOLD_COUNT).flatMap((fold) => folds.tasks(fold, reach));
  set.states.forEach((state, target) => {
    const errors: number[] = [];
    for (const { issue, start, periods } of tasks.filter((task) => task.target === target)) {
      for (let index = start; index < start + periods; index++) {
        const { value, shape } = baselineAt(kind, state, index, issue);
        const error = (state.actual[index]! - value) / shape;
        if (!Number.isNaN(error) && !state.isNight(index, issue)) errors.push(error);
      }
    }
    const { name, hasVendorForecast } = state.target;
    if (kind === 'VENDOR' && !hasVendorForecast) {
      throw userError(
        'MISSING_DATA',
        `The model VENDOR needs a vendor's forecast of "${name}", with some days of history.`,
      );
    }
    if (errors.length === 0) {
      throw userError(
        'MISSING_DATA',
        `"${name}" has too little history to judge forecasts at this lead. Add earlier values.`,
      );
    }
    state.target.errorQuantiles = quantilesOf(errors, FITTED_LEVELS);
  });
  const trials = tasks.map((task) => ({ task, fitted: baselineQuantiles(kind, set.states[task.target]!, task) }));
  return { network: null, ensemble: [], trials, backend: 'none', lossCurve: [], attention: [] };
}
