import { partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { ROUNDING_MW, type BalancingRule, type Direction, type Offer, type Player } from '../parts/play.js';
import { resolveCase } from '../plant/resolve.js';
import { fromSchedule } from '../plant/schedule.js';
import type { Schedule } from '../result/schedule.js';

/** Takes offers in the order of the rule until `neededMw` is met, and returns what is left of it. */
function takeOffers(offers: Offer[], direction: Direction, neededMw: number, rule: BalancingRule): number {
  const cost = (offer: Offer) => direction * offer.price;
  const gridCost = Math.max(...offers.filter(({ beforeGrid }) => beforeGrid === 'isGrid').map(cost));
  const rivals = ['isGrid', 'always', rule];
  const turn = (offer: Offer) => (rivals.includes(offer.beforeGrid) && cost(offer) <= gridCost ? 0 : offer.turn);
  const onTie = (offer: Offer) => ['isGrid', 'always', 'LEAST_COST', 'never'].indexOf(offer.beforeGrid);
  let leftMw = neededMw;
  for (const offer of offers.toSorted((a, b) => turn(a) - turn(b) || cost(a) - cost(b) || onTie(a) - onTie(b))) {
    if (leftMw > 0) leftMw -= offer.take(leftMw);
  }
  return leftMw;
}

/** The actual day, played period by period, each without sight of the ones after it. */
export class Play {
  readonly played: Setpoints;
  readonly unservedMw: Float64Array;
  readonly surplusMw: Float64Array;
  private players: Player[] = [];
  private period = 0;

  constructor(
    readonly actual: ResolvedCase,
    private readonly rule: BalancingRule,
  ) {
    this.played = fromSchedule(actual, {});
    this.unservedMw = new Float64Array(actual.periods);
    this.surplusMw = new Float64Array(actual.periods);
  }

  /** Follows this plan from now on. `caseFile` must hold the position, so that its prices are those of a deviation. */
  follow(caseFile: CaseFile, schedule: Schedule): void {
    const { actual, played, period: firstPeriod } = this;
    const forecast = resolveCase(caseFile);
    const day = { actual, played, firstPeriod, forecast, planned: fromSchedule(forecast, schedule) };
    this.players = partsOf('settlement').flatMap((part) => part.follow?.(day) ?? []);
  }

  playUpTo(end: number): void {
    for (; this.period < end; this.period++) {
      let best = this.balance(this.players.map(() => []));
      for (const [index, player] of this.players.entries()) {
        for (const asset of best.shortMw > 0 ? (player.standby?.(this.period) ?? []) : []) {
          if (best.shortMw <= 0) break;
          const withAsset = this.balance(best.started.with(index, [...best.started[index]!, asset]));
          if (Math.abs(withAsset.shortMw) < best.shortMw) best = withAsset;
        }
      }
      for (const group of best.groups) group.commit();
      this.unservedMw[this.period] = Math.max(0, best.shortMw);
      this.surplusMw[this.period] = Math.max(0, -best.shortMw);
    }
  }

  /** `shortMw` is what is still missing, negative for a surplus. */
  private balance(started: number[][]) {
    const groups = this.players.map((player, index) => player.group(this.period, started[index]!));
    const neededMw = groups.reduce((mw, group) => mw - group.suppliedMw, this.actual.demandMw[this.period]!);
    if (Math.abs(neededMw) <= ROUNDING_MW) return { started, groups, shortMw: 0 };
    const direction = neededMw > 0 ? 1 : -1;
    const offers = groups.flatMap((group) => group.offers(direction));
    const leftMw = takeOffers(offers, direction, Math.abs(neededMw), this.rule);
    return { started, groups, shortMw: leftMw > ROUNDING_MW ? direction * leftMw : 0 };
  }
}
