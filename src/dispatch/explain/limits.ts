import { GRID_KEY } from '../case/grid.js';
import type { ResolvedCase, ResolvedGasUnit, ResolvedStorage } from '../plant/resolved.js';
import type { Shortfall } from '../result/result.js';
import type { Setpoints } from '../plant/schedule.js';
import { mw } from '../parts/words.js';

type Limit = Shortfall['limits'][number];
type Kind = Exclude<Shortfall['kind'], 'asset'>;

const CLOSE_MW = 1e-6;
const IN_OUTAGE = 'is in an outage';

function gasLimit(unit: ResolvedGasUnit, kind: Kind, t: number, powerMw: number, isOn: boolean): string | undefined {
  if (kind === 'surplus') {
    if (powerMw < CLOSE_MW) return undefined;
    return powerMw > unit.minMw + CLOSE_MW
      ? `is held up at ${mw(powerMw)} by its ramp limits`
      : `must run, at its minimum of ${mw(unit.minMw)}`;
  }
  if (unit.out[t]) return IN_OUTAGE;
  if (!isOn) {
    return !unit.initiallyOn && t < unit.commitment!.heldPeriods
      ? 'is still within its minimum down time'
      : 'is off, since its minimum output and times leave no way to run it';
  }
  if (powerMw > unit.maxMw - CLOSE_MW) return `runs at its maximum of ${mw(unit.maxMw)}`;
  return kind === 'supply'
    ? `is held at ${mw(powerMw)} by its ramp limits`
    : `makes ${mw(powerMw)} of at most ${mw(unit.maxMw)}, and can add only what its ramp allows`;
}

function storageLimit(unit: ResolvedStorage, kind: Kind, t: number, netMw: number): string {
  if (unit.maxChargeMw[t] === 0 && unit.maxDischargeMw[t] === 0) return IN_OUTAGE;
  if (kind === 'surplus') {
    if (netMw > CLOSE_MW) return `must discharge ${mw(netMw)} to keep to its maximum SOC`;
    return -netMw > unit.maxChargeMw[t]! - CLOSE_MW
      ? `charges at its limit of ${mw(-netMw)}`
      : `has room for only ${mw(-netMw)}`;
  }
  if (netMw < -CLOSE_MW) return `must charge at ${mw(-netMw)} for its SOC limits or a later need`;
  return netMw > unit.maxDischargeMw[t]! - CLOSE_MW
    ? `discharges at its limit of ${mw(netMw)}`
    : `gives ${mw(netMw)} and has no more energy to spare`;
}

function gridLimit({ grid }: ResolvedCase, kind: Kind, t: number): string | undefined {
  if (!grid.connected) return 'is absent: the plant is an island';
  if (kind === 'surplus') return `is at its export limit of ${mw(grid.exportLimitMw[t]!)}`;
  return kind === 'supply' ? `is at its import limit of ${mw(grid.importLimitMw[t]!)}` : undefined;
}

function renewableLimits(plant: ResolvedCase, kind: Kind, t: number, setpoints: Setpoints): Partial<Limit>[] {
  const sentMw = (plants: number[]) => plants.reduce((sum, index) => sum + setpoints.renewableMw[index]![t]!, 0);
  const isCurtailed = (index: number) => sentMw([index]) < plant.renewables[index]!.availableMw[t]! - CLOSE_MW;
  const links = plant.links.flatMap(({ key, plants, capacityMw, out }) => {
    const flowMw = sentMw(plants);
    if (kind === 'surplus' ? flowMw < CLOSE_MW : !plants.some(isCurtailed)) return [];
    if (out[t]) return [{ key, description: IN_OUTAGE }];
    const isFull = kind === 'supply' && flowMw > capacityMw[t]! - CLOSE_MW;
    return [{ key, description: isFull ? `is full at ${mw(flowMw)}` : `is held at ${mw(flowMw)} by its ramp limits` }];
  });
  const exhausted = plant.renewables.filter((_, index) => kind === 'supply' && !isCurtailed(index));
  return [
    ...links,
    ...exhausted.map(({ key, availableMw }) => ({ key, description: `has only ${mw(availableMw[t]!)} available` })),
  ];
}

function interruptionLimits(plant: ResolvedCase, t: number, setpoints: Setpoints): Limit[] {
  return plant.interruptibleLoads.map(({ key, maxInterruptionMw, dailyLimitMwh }, index) => {
    const interruptedMw = setpoints.interruptedMw[index]![t]!;
    const isCapped = dailyLimitMwh && interruptedMw < maxInterruptionMw[t]! - CLOSE_MW;
    const cause = isCapped ? 'all that its daily energy cap leaves' : 'the most that it can be';
    return { key, description: `is interrupted by ${mw(interruptedMw)}, ${cause}` };
  });
}

/** Why each asset can do no more against a shortfall, in the schedule that comes closest. */
export function limitsInTheWay(plant: ResolvedCase, kind: Kind, t: number, setpoints: Setpoints): Limit[] {
  const limits: Partial<Limit>[] = [
    { key: GRID_KEY, description: gridLimit(plant, kind, t) },
    ...plant.gasUnits.map((unit, index) => ({
      key: unit.key,
      description: gasLimit(unit, kind, t, setpoints.gasMw[index]![t]!, setpoints.gasOn[index]![t] === 1),
    })),
    ...plant.storageUnits.map((unit, index) => ({
      key: unit.key,
      description: storageLimit(unit, kind, t, setpoints.storageMw[index]![t]!),
    })),
    ...(kind === 'reserve' ? [] : renewableLimits(plant, kind, t, setpoints)),
    ...(kind === 'supply' ? interruptionLimits(plant, t, setpoints) : []),
  ];
  return limits.filter((limit): limit is Limit => limit.description !== undefined);
}
