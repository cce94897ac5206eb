import type { StorageBidder } from '../decoder/storage-bidder.js';
import { Curve } from './curve.js';
import type { Market } from './market.js';
import type { PathFinder, StockProblem } from './paths.js';
import type { Planner } from './planner.js';

const IDLE_MW = 1e-9;

export class StoragePlanner implements Planner, StockProblem {
  readonly targetMw: Float64Array;
  /** 1 where the price is so low that losing energy pays. The cost is not convex there, so a direction is chosen. */
  readonly mustChooseDirection: Uint8Array;
  private readonly draws: Float64Array;
  private readonly drawnBy: Float64Array;
  private readonly byPower = new Curve();
  /** An idle period that must choose tries each direction in turn. */
  private idleCharges = false;

  constructor(
    readonly bidder: StorageBidder,
    private readonly market: Market,
    private readonly paths: PathFinder,
  ) {
    this.targetMw = bidder.targetMw;
    this.mustChooseDirection = new Uint8Array(this.targetMw.length);
    this.draws = new Float64Array(this.targetMw.length);
    this.drawnBy = new Float64Array(this.targetMw.length);
  }

  countReserve(reserveMw: Float64Array, sign: number): void {
    const { bidder, targetMw } = this;
    for (let t = 0, drawn = 0; t < targetMw.length; t++) {
      if (bidder.unit.holdsReserve[t]) reserveMw[t]! += sign * (bidder.reachMw(t, drawn) - targetMw[t]!);
      drawn += bidder.drawFor(targetMw[t]!);
    }
  }

  replan(): void {
    const { bidder, targetMw, draws } = this;
    this.idleCharges = !this.idleCharges;
    for (let t = 0, drawn = 0; t < draws.length; t++) {
      draws[t] = bidder.drawFor(targetMw[t]!);
      this.drawnBy[t] = drawn += draws[t]!;
    }
    this.paths.stock(this, draws, 0, draws.length);
    for (let t = 0; t < draws.length; t++) targetMw[t] = bidder.powerFor(draws[t]!);
  }

  /** What the rest of the plant pays for each power of this unit. The curve is reused by the next call. */
  costByPower(t: number): Curve {
    const { unit } = this.bidder;
    const currentMw = this.targetMw[t]!;
    this.market.costOfSupply(this.byPower, t, currentMw, -unit.maxChargeMw[t]!, unit.maxDischargeMw[t]!);
    if (unit.holdsReserve[t]) this.market.addReserveCost(this.byPower, t, currentMw, -1);
    return this.byPower;
  }

  /** Where the cost is not convex, the other direction is overpriced just enough to make it so. */
  writeCost(curve: Curve, t: number): void {
    const { chargeEfficiency, dischargeEfficiency, chargeCost, dischargeCost } = this.bidder.unit;
    const byPower = this.costByPower(t);
    const { amounts, prices, count } = byPower;
    const lastCharge = (byPower.priceAt(0, false) - chargeCost) / chargeEfficiency;
    const firstDischarge = (byPower.priceAt(0, true) + dischargeCost) * dischargeEfficiency;
    const mustChoose = lastCharge > firstDischarge && byPower.lowest < 0 && byPower.highest > 0;
    this.mustChooseDirection[t] = Number(mustChoose);
    const currentMw = this.targetMw[t]!;
    const charges = Math.abs(currentMw) < IDLE_MW ? this.idleCharges : currentMw < 0;
    const chargeCeiling = mustChoose && !charges ? firstDischarge : Infinity;

    curve.clear();
    let i = 0;
    for (; i < count && amounts[i]! < 0; i++) {
      curve.push(amounts[i]! * chargeEfficiency, Math.min(chargeCeiling, (prices[i]! - chargeCost) / chargeEfficiency));
    }
    if (i > 0) curve.push(0, Math.min(chargeCeiling, lastCharge));
    if (i === 0 || byPower.highest > 0) curve.push(0, firstDischarge);
    for (; i < count; i++) {
      if (amounts[i]! > 0)
        curve.push(amounts[i]! / dischargeEfficiency, (prices[i]! + dischargeCost) * dischargeEfficiency);
    }
  }

  restrictTotal(curve: Curve, t: number): void {
    const { unit, leastDrawn, mostDrawn, drawnAtFloor } = this.bidder;
    curve.clip(leastDrawn[t]!, mostDrawn[t]!);
    if (!unit.holdsReserve[t + 1]) return;
    const gain = -unit.dischargeEfficiency;
    this.market.addReserveCost(curve, t + 1, this.drawnBy[t]!, gain, -gain * drawnAtFloor, unit.maxDischargeMw[t + 1]);
  }
}
