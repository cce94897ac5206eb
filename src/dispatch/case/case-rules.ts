import type { z } from 'zod';
import { hasImbalancePrices } from '../assets/grid/fields.js';
import { listAssets, type CheckedAssets } from '../assets/kinds.js';
import { reject } from '../fields/rules.js';
import { checkAtMost } from '../fields/schema.js';
import { countAssets, didYouMean } from './asset-references.js';
import type { trajectorySchema } from './uncertainty.js';

export const CASE_LIMITS = {
  minStepMinutes: 5,
  maxStepMinutes: 120,
  /** Seven days, one of which may have 25 hours. */
  maxHorizonHours: 7 * 24 + 1,
  maxTrajectories: 200,
  /** Assets × periods × trajectories. */
  maxAssetPeriods: 2_500_000,
} as const;

interface CaseOutline extends CheckedAssets {
  stepMinutes: number;
  periods: number;
  trajectories?: z.output<typeof trajectorySchema>[];
  risk?: unknown;
  bidding?: unknown;
}

export function checkSize(caseFile: CaseOutline, context: z.RefinementCtx): void {
  const { periods, stepMinutes, trajectories } = caseFile;
  const maxPeriods = Math.floor((CASE_LIMITS.maxHorizonHours * 60) / stepMinutes);
  const size = countAssets(caseFile) * periods * (trajectories?.length ?? 1);
  if (periods > maxPeriods) {
    reject(context, 'periods', `the horizon is at most 7 days, which is ${maxPeriods} periods of this step`);
  } else if (size > CASE_LIMITS.maxAssetPeriods) {
    const limit = CASE_LIMITS.maxAssetPeriods;
    reject(context, 'periods', `assets × periods × trajectories is ${size}, above ${limit}; shorten the horizon`);
  }
}

export function checkLengths(caseFile: CaseOutline, context: z.RefinementCtx): void {
  const check = (fields: object, path: PropertyKey[], isProfile = (_name: string) => true) => {
    for (const [name, value] of Object.entries(fields)) {
      if (!isProfile(name) || !Array.isArray(value) || value.length === caseFile.periods) continue;
      reject(context, [...path, name], `has ${value.length} values, but the case has ${caseFile.periods} periods`);
    }
  };
  for (const { kind, values, path } of listAssets(caseFile)) {
    check(values, path, (name) => kind.fields[name]?.type === 'profile');
  }
  caseFile.trajectories?.forEach((trajectory, index) => {
    check(trajectory, ['trajectories', index]);
    check(trajectory.availableMw, ['trajectories', index, 'availableMw']);
    check(trajectory.demandMw, ['trajectories', index, 'demandMw']);
  });
}

export function checkTrajectories(caseFile: CaseOutline, context: z.RefinementCtx): void {
  const { trajectories, grid } = caseFile;
  if (!trajectories) {
    if (caseFile.risk) reject(context, 'risk', 'has no effect without trajectories; add them or remove it');
    return;
  }
  const total = trajectories.reduce((sum, trajectory) => sum + trajectory.probability, 0);
  if (Math.abs(total - 1) > 1e-6) reject(context, 'trajectories', `the probabilities add up to ${total}, not to 1`);
  if (grid && !hasImbalancePrices(grid)) {
    reject(context, 'grid', 'trajectories need imbalanceBuyPrice and imbalanceSellPrice, or imbalanceSpread');
  }
  const capacityMw = new Map([...caseFile.windFarms, ...caseFile.pvPlants].map((p) => [p.key, p.capacityMw]));
  const loads = caseFile.loads.map((load) => load.key);
  trajectories.forEach((trajectory, index) => {
    for (const name of ['buyPrice', 'sellPrice'] as const) {
      if (grid || trajectory[name] === undefined) continue;
      reject(context, ['trajectories', index, name], 'an island has no prices; add a grid or remove it');
    }
    for (const [key, availableMw] of Object.entries(trajectory.availableMw)) {
      const path = ['trajectories', index, 'availableMw', key];
      const capacity = capacityMw.get(key);
      if (capacity !== undefined) checkAtMost(availableMw, ['capacityMw', capacity], path, context);
      else reject(context, path, `no wind farm or PV plant has this key${didYouMean(key, [...capacityMw.keys()])}`);
    }
    for (const key of Object.keys(trajectory.demandMw).filter((key) => !loads.includes(key))) {
      reject(context, ['trajectories', index, 'demandMw', key], `no load has this key${didYouMean(key, loads)}`);
    }
  });
}

export function checkBidding({ bidding, grid, trajectories }: CaseOutline, context: z.RefinementCtx): void {
  if (!bidding) return;
  if (!grid) reject(context, 'bidding', 'an island cannot bid; add a grid or remove it');
  else if (grid.positionMw !== undefined) {
    reject(context, 'bidding', 'grid.positionMw says that the auction is over; remove one of the two');
  } else if (!trajectories) {
    reject(context, 'bidding', 'needs trajectories, each with the sellPrice and buyPrice that the auction may give');
  }
}
