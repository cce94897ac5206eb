import { MINUTE_MS } from '../../core/time.js';
import { periodStart } from '../parts/calendar.js';
import type {
  CaseFile,
  CaseGasUnit,
  CaseGrid,
  CaseHvdcLink,
  CaseInterruptibleLoad,
  CaseStorageUnit,
} from '../case/case-file.js';
import { instantMs, type Outage, type PerPeriodValue } from '../case/fields.js';
import type {
  ResolvedCase,
  ResolvedGasUnit,
  ResolvedGrid,
  ResolvedInterruptibleLoad,
  ResolvedLink,
  ResolvedRenewable,
  ResolvedStorage,
} from './resolved.js';

export function perPeriodArray(value: PerPeriodValue, periods: number): Float64Array {
  return typeof value === 'number' ? new Float64Array(periods).fill(value) : Float64Array.from(value);
}

/** The prices of a deviation from the day-ahead position; the day-ahead prices when the grid states none. */
export function imbalancePrices(grid: CaseGrid, periods: number): { buy: Float64Array; sell: Float64Array } {
  const spread = grid.imbalanceSpread ?? 0;
  return {
    buy: perPeriodArray(grid.imbalanceBuyPrice ?? grid.buyPrice, periods).map((price) => price + spread),
    sell: perPeriodArray(grid.imbalanceSellPrice ?? grid.sellPrice, periods).map((price) => price - spread),
  };
}

class Horizon {
  readonly periods: number;
  readonly stepHours: number;

  constructor(private readonly caseFile: CaseFile) {
    this.periods = caseFile.periods;
    this.stepHours = caseFile.stepMinutes / 60;
  }

  values(value: PerPeriodValue = 0, outages?: Outage[]): Float64Array {
    const values = perPeriodArray(value, this.periods);
    for (const outage of outages ?? []) values.fill(0, ...this.overlap(outage));
    return values;
  }

  total(values: (PerPeriodValue | undefined)[]): Float64Array {
    const total = new Float64Array(this.periods);
    for (const value of values) this.values(value).forEach((part, t) => (total[t]! += part));
    return total;
  }

  out(outages?: Outage[]): Uint8Array {
    return Uint8Array.from(this.values(1, outages), (available) => 1 - available);
  }

  periodsToCover(hours: number): number {
    return Math.max(0, Math.ceil(hours / this.stepHours - 1e-9));
  }

  days(): Int32Array {
    const dates = Array.from({ length: this.periods }, (_, t) => periodStart(this.caseFile, t).toISODate());
    const distinct = [...new Set(dates)];
    return Int32Array.from(dates, (date) => distinct.indexOf(date));
  }

  private overlap(outage: Outage): [number, number] {
    const position = (time: string) =>
      Math.max(0, (instantMs(time) - instantMs(this.caseFile.start)) / (this.caseFile.stepMinutes * MINUTE_MS));
    return [Math.floor(position(outage.start)), Math.ceil(position(outage.end))];
  }
}

function resolveGrid(grid: CaseGrid | undefined, horizon: Horizon): ResolvedGrid {
  const dayAhead = { buy: horizon.values(grid?.buyPrice), sell: horizon.values(grid?.sellPrice) };
  const prices = grid?.positionMw === undefined ? dayAhead : imbalancePrices(grid, horizon.periods);
  const positionMw = horizon.values(grid?.positionMw);
  return {
    connected: grid !== undefined,
    importLimitMw: horizon.values(grid?.importLimitMw),
    exportLimitMw: horizon.values(grid?.exportLimitMw),
    positionMw,
    positionCostPerHour: positionMw.map((mw, t) => mw * (mw > 0 ? dayAhead.buy[t]! : dayAhead.sell[t]!)),
    buyPrice: prices.buy,
    sellPrice: prices.sell,
  };
}

function resolveGasUnit(unit: CaseGasUnit, horizon: Horizon): ResolvedGasUnit {
  const { key, minMw, maxMw, initialMw, commitment, valvePoint } = unit;
  const out = horizon.out(unit.outages);
  const rampUpMw = (unit.rampUpMwPerHour ?? Infinity) * horizon.stepHours;
  const rampDownMw = (unit.rampDownMwPerHour ?? Infinity) * horizon.stepHours;
  const stopLimitMw = Math.min(maxMw, Math.max(minMw, rampDownMw));
  const firstOut = out.includes(1) ? out.indexOf(1) : Infinity;

  const ceilingMw = horizon.values(maxMw);
  for (let t = horizon.periods - 2; t >= 0; t--) {
    if (!out[t + 1]) ceilingMw[t] = Math.min(maxMw, ceilingMw[t + 1]! + rampDownMw);
    else if (t + 1 > firstOut) ceilingMw[t] = stopLimitMw;
    else ceilingMw[t] = Math.max(stopLimitMw, (initialMw ?? 0) - firstOut * rampDownMw);
  }

  const fuelPrice = horizon.values(unit.fuelPrice);
  const carbonPrice = horizon.values(unit.carbonPrice);
  const heldHours = commitment?.initiallyOn ? commitment.minUpHours : (commitment?.minDownHours ?? 0);
  const heldPeriods = horizon.periodsToCover(heldHours - (commitment?.hoursInState ?? Infinity));
  return {
    key,
    minMw,
    maxMw,
    out,
    ceilingMw: ceilingMw.map((mw, t) => (out[t] ? 0 : mw)),
    rampUpMw,
    rampDownMw,
    startLimitMw: Math.min(maxMw, Math.max(minMw, rampUpMw)),
    stopLimitMw,
    initiallyOn: commitment?.initiallyOn ?? true,
    initialMw,
    quadraticCost: unit.quadraticCost,
    linearCost: fuelPrice.map(
      (price, t) =>
        unit.linearCost + (unit.heatRate ?? 0) * price + (unit.emissionsTonnesPerMwh ?? 0) * carbonPrice[t]!,
    ),
    noLoadCost: unit.noLoadCost,
    commitment: commitment && {
      startupCost: commitment.startupCost,
      minUpPeriods: Math.max(1, horizon.periodsToCover(commitment.minUpHours)),
      minDownPeriods: Math.max(1, horizon.periodsToCover(commitment.minDownHours)),
      heldPeriods: Math.min(heldPeriods, horizon.periods, commitment.initiallyOn ? firstOut : Infinity),
    },
    valvePoint: valvePoint && valvePoint.amplitude * valvePoint.frequency > 0 ? valvePoint : undefined,
  };
}

function resolveRenewables(caseFile: CaseFile, horizon: Horizon): ResolvedRenewable[] {
  const linkIndex = new Map(caseFile.hvdcLinks.map((link, index) => [link.key, index]));
  return [...caseFile.windFarms, ...caseFile.pvPlants].map((plant, index) => {
    const link = plant.hvdcLink === undefined ? -1 : linkIndex.get(plant.hvdcLink)!;
    return {
      key: plant.key,
      kind: index < caseFile.windFarms.length ? 'wind' : 'pv',
      availableMw: horizon.values(plant.availableMw, plant.outages),
      operatingCost: plant.operatingCost,
      curtailmentPenalty: plant.curtailmentPenalty,
      link,
      deliveredShare: 1 - (caseFile.hvdcLinks[link]?.lossFraction ?? 0),
    };
  });
}

function resolveLink(link: CaseHvdcLink, index: number, all: ResolvedRenewable[], horizon: Horizon): ResolvedLink {
  const plants = [...all.keys()].filter((plant) => all[plant]!.link === index);
  const capacityMw = horizon.values(link.capacityMw, link.outages);
  const rampDownMw = horizon.values((link.rampDownMwPerHour ?? Infinity) * horizon.stepHours);
  let lowestMw = link.initialMw ?? 0;
  for (let t = 0; t < horizon.periods && lowestMw > 0; t++) {
    const availableMw = plants.reduce((sum, plant) => sum + all[plant]!.availableMw[t]!, 0);
    rampDownMw[t] = Math.max(rampDownMw[t]!, lowestMw - Math.min(capacityMw[t]!, availableMw));
    lowestMw -= rampDownMw[t]!;
  }
  return {
    key: link.key,
    out: horizon.out(link.outages),
    capacityMw,
    deliveredShare: 1 - link.lossFraction,
    plants,
    rampUpMw: (link.rampUpMwPerHour ?? Infinity) * horizon.stepHours,
    rampDownMw,
    initialMw: link.initialMw,
  };
}

function resolveStorage(unit: CaseStorageUnit, horizon: Horizon): ResolvedStorage {
  const { key, capacityMwh, chargeEfficiency, dischargeEfficiency, chargeCost, dischargeCost } = unit;
  const maxChargeMw = horizon.values(unit.maxChargeMw, unit.outages);
  const maxDischargeMw = horizon.values(unit.maxDischargeMw, unit.outages);
  const holdsReserve = Uint8Array.from(horizon.values(1, unit.outages));
  const initialMwh = unit.initialSoc * capacityMwh;
  const floorMwh = unit.minSoc * capacityMwh;
  const minMwh = horizon.values();
  const maxMwh = horizon.values();
  let fullestMwh = initialMwh;
  let emptiestMwh = initialMwh;
  for (let t = 0; t < horizon.periods; t++) {
    if (fullestMwh < floorMwh - 1e-9 * capacityMwh) holdsReserve[t] = 0;
    fullestMwh += maxChargeMw[t]! * chargeEfficiency * horizon.stepHours;
    emptiestMwh -= (maxDischargeMw[t]! / dischargeEfficiency) * horizon.stepHours;
    minMwh[t] = Math.min(floorMwh, fullestMwh);
    maxMwh[t] = Math.max(unit.maxSoc * capacityMwh, emptiestMwh);
  }
  const finalSoc = unit.finalSoc ?? Math.min(unit.initialSoc, unit.maxSoc);
  if (finalSoc > unit.minSoc) minMwh[horizon.periods - 1] = finalSoc * capacityMwh;
  return {
    key,
    capacityMwh,
    maxChargeMw,
    maxDischargeMw,
    chargeEfficiency,
    dischargeEfficiency,
    initialMwh,
    minMwh,
    maxMwh,
    reserveFloorMwh: floorMwh,
    holdsReserve,
    chargeCost,
    dischargeCost,
  };
}

function resolveInterruptibleLoad(
  load: CaseInterruptibleLoad,
  days: number,
  horizon: Horizon,
): ResolvedInterruptibleLoad {
  const { key, compensation, maxDailyEnergyMwh, interruptedTodayMwh = 0 } = load;
  const dailyLimitMwh =
    maxDailyEnergyMwh === undefined
      ? undefined
      : new Float64Array(days).map((_, day) => Math.max(0, maxDailyEnergyMwh - (day === 0 ? interruptedTodayMwh : 0)));
  return { key, maxInterruptionMw: horizon.values(load.maxInterruptionMw), compensation, dailyLimitMwh };
}

/** Resolves the case's own numbers; its trajectories are not looked at. */
export function resolveCase(caseFile: CaseFile): ResolvedCase {
  const horizon = new Horizon(caseFile);
  const renewables = resolveRenewables(caseFile, horizon);
  const hasDailyCap = caseFile.interruptibleLoads.some((load) => load.maxDailyEnergyMwh !== undefined);
  const dayOfPeriod = hasDailyCap ? horizon.days() : new Int32Array(horizon.periods);
  const days = Math.max(...dayOfPeriod) + 1;
  return {
    periods: horizon.periods,
    stepHours: horizon.stepHours,
    demandMw: horizon.total(caseFile.loads.map((load) => load.demandMw)),
    reserveMw: horizon.total(caseFile.loads.map((load) => load.upwardReserveMw)),
    dayOfPeriod,
    grid: resolveGrid(caseFile.grid, horizon),
    gasUnits: caseFile.gasUnits.map((unit) => resolveGasUnit(unit, horizon)),
    renewables,
    links: caseFile.hvdcLinks.map((link, index) => resolveLink(link, index, renewables, horizon)),
    storageUnits: caseFile.storageUnits.map((unit) => resolveStorage(unit, horizon)),
    interruptibleLoads: caseFile.interruptibleLoads.map((load) => resolveInterruptibleLoad(load, days, horizon)),
  };
}
