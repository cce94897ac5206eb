import { clamp, total } from '../../../core/numbers.js';
import type { Search } from '../../parts/bidding.js';
import { term } from '../../parts/programme.js';
import { runningProfit } from './costs.js';
import type { GasColumns } from './model.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';

/** As a share of the distance between two valve points. */
const ON_VALVE_POINT = 1e-7;
/** A period's pairs of moves are drawn from this many in each direction. */
const PAIRED_MOVES = 6;

/** The distance between the outputs at which the valve-point term is zero. */
const spacingMw = (unit: ResolvedGasUnit) => Math.PI / unit.valvePoint!.frequency;

/** What leaving a valve point costs per MWh, in either direction. */
export function steepestRipple({ valvePoint }: ResolvedGasUnit): number {
  return valvePoint ? valvePoint.amplitude * valvePoint.frequency : 0;
}

/** The valve point or the maximum, whichever is nearest. */
export function nearestValvePointMw(unit: ResolvedGasUnit, wantedMw: number): number {
  const mw = clamp(wantedMw, unit.minMw, unit.maxMw);
  const pointMw = unit.minMw + Math.round((mw - unit.minMw) / spacingMw(unit)) * spacingMw(unit);
  return Math.abs(pointMw - mw) <= unit.maxMw - mw ? Math.min(pointMw, unit.maxMw) : unit.maxMw;
}

/** Per hour. */
export function valveCost({ valvePoint, minMw }: ResolvedGasUnit, mw: number): number {
  return valvePoint ? Math.abs(valvePoint.amplitude * Math.sin(valvePoint.frequency * (minMw - mw))) : 0;
}

/** Every period in which a unit with valve points runs. */
function running({ gasUnits }: GasPlant, { gasMw, gasOn }: GasSetpoints) {
  return gasUnits.flatMap((unit, index) =>
    unit.valvePoint
      ? Array.from(gasMw[index]!, (mw, t) => ({ unit, index, t, mw })).filter(({ t }) => gasOn[index]![t])
      : [],
  );
}

export const valveRipple: Search<GasPlant, GasSetpoints, GasColumns>['ripple'] = {
  isIn: ({ gasUnits }) => gasUnits.some((unit) => unit.valvePoint),
  cost: (plant, setpoints) =>
    plant.stepHours * total(running(plant, setpoints).map(({ unit, mw }) => valveCost(unit, mw))),
  // The tangent as far as the valve points on either side, and the steepest slope beyond them.
  addCeiling(programme, { plant, gasMw }, setpoints) {
    for (const { unit, index, t, mw } of running(plant, setpoints)) {
      const position = (mw - unit.minMw) / spacingMw(unit);
      const share = position - Math.floor(position);
      const steepest = steepestRipple(unit) * plant.stepHours;
      const pieces = [1, -1].map((sign) => ({ sign, widthMw: unit.maxMw, price: steepest }));
      if (Math.min(share, 1 - share) > ON_VALVE_POINT) {
        const slope = steepest * Math.cos(Math.PI * share);
        pieces.push({ sign: 1, widthMw: (1 - share) * spacingMw(unit), price: slope });
        pieces.push({ sign: -1, widthMw: share * spacingMw(unit), price: -slope });
      }
      const output = term(gasMw[index]![t]!);
      for (const { sign, widthMw, price } of pieces) {
        const column = programme.addColumn(0, widthMw);
        output.add(column, -sign);
        programme.minimise(term(column, price));
      }
      programme.addRow(t, mw, output, mw);
    }
  },
};

/** In one period, one unit moves to its next valve point, alone or while another moves the other way. */
export function* otherValvePoints(plant: GasPlant, setpoints: GasSetpoints, prices: Float64Array) {
  const moves = running(plant, setpoints).flatMap(({ unit, index, t, mw }) => {
    const profit = (at: number) => runningProfit(unit, t, prices[t]!, at) - valveCost(unit, at);
    return [1, -1].flatMap((sign) => {
      const toMw = nearestValvePointMw(unit, mw + 0.501 * sign * spacingMw(unit));
      const isMove = sign * (toMw - mw) > ON_VALVE_POINT * spacingMw(unit);
      return isMove ? [{ index, t, sign, toMw, promise: profit(toMw) - profit(mw) }] : [];
    });
  });
  moves.sort((a, b) => b.promise - a.promise);
  const best = (t: number, sign: number) =>
    moves.filter((move) => move.t === t && move.sign === sign).slice(0, PAIRED_MOVES);
  const pairs = [...prices.keys()].flatMap((t) => {
    const falls = best(t, -1);
    return best(t, 1).flatMap((rise) => falls.filter((fall) => fall.index !== rise.index).map((fall) => [rise, fall]));
  });
  const batches = [...moves.map((move) => [move]), ...pairs].map((batch) => ({
    batch,
    promise: total(batch.map((move) => move.promise)),
  }));
  for (const { batch } of batches.sort((a, b) => b.promise - a.promise)) {
    yield {
      gasMw: batch.reduce(
        (gasMw, { index, t, toMw }) => gasMw.with(index, gasMw[index]!.with(t, toMw)),
        setpoints.gasMw,
      ),
    };
  }
}
