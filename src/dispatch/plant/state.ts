import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { keySchema, strictObject } from '../../core/validation.js';
import { didYouMean } from '../case/asset-references.js';
import { periodStart } from '../parts/calendar.js';
import type { CaseFile, CaseGasUnit, CaseStorageUnit } from '../case/case-file.js';
import { quantity, share } from '../case/fields.js';
import type { Schedule } from './schedule.js';

/** What an asset takes from one period into the next. */
export const assetStateSchema = strictObject({
  key: keySchema,
  soc: share.optional(),
  /** A gas unit's output, or the power sent into a link. */
  powerMw: quantity.optional(),
  on: z.boolean().optional(),
  hoursInState: quantity.optional(),
  interruptedTodayMwh: quantity.optional(),
});
export type AssetState = z.output<typeof assetStateSchema>;

/** Stands for "long ago": no minimum time is longer. */
const LONG_AGO_HOURS = 1e7;

const STATE_FIELDS = {
  gasUnits: ['powerMw', 'on', 'hoursInState'],
  storageUnits: ['soc'],
  hvdcLinks: ['powerMw'],
  interruptibleLoads: ['interruptedTodayMwh'],
} as const;
type StatefulAssets = Record<keyof typeof STATE_FIELDS, readonly { key: string; maxMw?: number }[]>;

function gasState(unit: CaseGasUnit, schedule: Schedule, period: number, stepHours: number): AssetState {
  const history = schedule[unit.key]!.on!.slice(0, period);
  const on = history.at(-1)!;
  const periodsInState = period - 1 - history.lastIndexOf(!on);
  const unbroken = periodsInState === period && on === (unit.commitment?.initiallyOn ?? true);
  const earlierHours = unbroken ? (unit.commitment?.hoursInState ?? LONG_AGO_HOURS) : 0;
  return {
    key: unit.key,
    on,
    powerMw: on ? Math.min(unit.maxMw, Math.max(0, schedule[unit.key]!.powerMw![period - 1]!)) : 0,
    hoursInState: Math.min(LONG_AGO_HOURS, earlierHours + periodsInState * stepHours),
  };
}

function initialState(caseFile: CaseFile): AssetState[] {
  return [
    ...caseFile.gasUnits.map(({ key, initialMw, commitment }) => ({
      key,
      powerMw: initialMw,
      on: commitment?.initiallyOn ?? true,
      hoursInState: commitment?.hoursInState ?? LONG_AGO_HOURS,
    })),
    ...caseFile.storageUnits.map(({ key, initialSoc }) => ({ key, soc: initialSoc })),
    ...caseFile.hvdcLinks.map(({ key, initialMw }) => ({ key, powerMw: initialMw })),
    ...caseFile.interruptibleLoads.map(({ key, interruptedTodayMwh = 0 }) => ({ key, interruptedTodayMwh })),
  ];
}

/** The state in which a schedule leaves the plant as `period` begins; `caseFile.periods` gives that at its end. */
export function stateAt(caseFile: CaseFile, schedule: Schedule, period: number): AssetState[] {
  if (period === 0) return initialState(caseFile);
  const stepHours = caseFile.stepMinutes / 60;
  const today = periodStart(caseFile, period);
  const isToday = Array.from({ length: period }, (_, t) => periodStart(caseFile, t).hasSame(today, 'day'));
  const plants = [...caseFile.windFarms, ...caseFile.pvPlants];
  return [
    ...caseFile.gasUnits.map((unit) => gasState(unit, schedule, period, stepHours)),
    ...caseFile.storageUnits.map(({ key }) => ({ key, soc: schedule[key]!.soc![period - 1]! })),
    ...caseFile.hvdcLinks.map(({ key }) => ({
      key,
      powerMw: plants
        .filter((plant) => plant.hvdcLink === key)
        .reduce((sum, plant) => sum + Math.max(0, schedule[plant.key]!.powerMw![period - 1]!), 0),
    })),
    ...caseFile.interruptibleLoads.map(({ key, interruptedTodayMwh = 0 }) => ({
      key,
      interruptedTodayMwh: schedule[key]!.interruptedMw!.reduce(
        (sum, mw, t) => (isToday[t] ? sum + Math.max(0, mw) * stepHours : sum),
        isToday[0] ? interruptedTodayMwh : 0,
      ),
    })),
  ];
}

/** Refuses a measured state that names no asset, or that gives an asset something it cannot have. */
export function checkMeasuredState(assets: StatefulAssets, states: readonly AssetState[], field: string): void {
  const fieldsByKey = new Map<string, readonly string[]>(
    Object.entries(STATE_FIELDS).flatMap(([list, fields]) =>
      assets[list as keyof StatefulAssets].map(({ key }) => [key, fields] as const),
    ),
  );
  const maxMw = new Map(assets.gasUnits.map((unit) => [unit.key, unit.maxMw]));
  const seen = new Set<string>();
  states.forEach(({ key, ...values }, index) => {
    const refusal = (name: string, message: string) =>
      userError('INVALID_INPUT', `${field}[${index}].${name} ("${key}"): ${message}`, `${field}[${index}].${name}`);
    const fields = fieldsByKey.get(key);
    if (!fields) {
      const hint = didYouMean(key, [...fieldsByKey.keys()]);
      throw refusal('key', `no gas unit, storage unit, link or interruptible load has this key${hint}`);
    }
    if (seen.has(key)) throw refusal('key', 'is given twice');
    seen.add(key);
    for (const [name, value] of Object.entries(values)) {
      if (value !== undefined && !fields.includes(name))
        throw refusal(name, `this asset has only ${fields.join(', ')}`);
    }
    if ((values.powerMw ?? 0) > (maxMw.get(key) ?? Infinity))
      throw refusal('powerMw', `is above maxMw ${maxMw.get(key)}`);
    if (values.on === false && values.powerMw) throw refusal('powerMw', 'must be 0 or left out, because on is false');
  });
}

function withGasState(unit: CaseGasUnit, state: AssetState, stepHours: number): CaseGasUnit {
  const { commitment } = unit;
  if (!commitment) {
    if (state.on !== false) return { ...unit, initialMw: state.powerMw ?? unit.initialMw };
    // Such a unit is off only in an outage. From this output its ramp reaches just what a start allows.
    return { ...unit, initialMw: Math.max(0, unit.minMw - (unit.rampUpMwPerHour ?? Infinity) * stepHours) };
  }
  const outputSaysOn = state.powerMw ? true : state.powerMw === 0 && unit.minMw > 0 ? false : undefined;
  const initiallyOn = state.on ?? outputSaysOn ?? commitment.initiallyOn;
  const switched = initiallyOn !== commitment.initiallyOn;
  // A switch at an unknown time counts as just made, which cannot break a minimum time.
  const hoursInState = state.hoursInState ?? (switched ? 0 : commitment.hoursInState);
  return {
    ...unit,
    initialMw: state.powerMw ?? (switched ? undefined : unit.initialMw),
    commitment: {
      ...commitment,
      initiallyOn,
      hoursInState: hoursInState === LONG_AGO_HOURS ? undefined : hoursInState,
    },
  };
}

export function finalSocOf(unit: CaseStorageUnit): number {
  return unit.finalSoc ?? Math.min(unit.initialSoc, unit.maxSoc);
}

/** The case starting from `states`. What they leave out stays, and so does the SOC at which each battery must end. */
export function withState(caseFile: CaseFile, states: readonly AssetState[]): CaseFile {
  const byKey = new Map(states.map((state) => [state.key, state]));
  const update = <Asset extends { key: string }>(assets: Asset[], change: (asset: Asset, state: AssetState) => Asset) =>
    assets.map((asset) => (byKey.has(asset.key) ? change(asset, byKey.get(asset.key)!) : asset));
  return {
    ...caseFile,
    gasUnits: update(caseFile.gasUnits, (unit, state) => withGasState(unit, state, caseFile.stepMinutes / 60)),
    storageUnits: update(caseFile.storageUnits, (unit, { soc = unit.initialSoc }) => ({
      ...unit,
      initialSoc: soc,
      finalSoc: finalSocOf(unit),
    })),
    hvdcLinks: update(caseFile.hvdcLinks, (link, { powerMw = link.initialMw }) => ({ ...link, initialMw: powerMw })),
    interruptibleLoads: update(caseFile.interruptibleLoads, (load, state) => ({
      ...load,
      interruptedTodayMwh: state.interruptedTodayMwh ?? load.interruptedTodayMwh,
    })),
  };
}
