import { clamp, total } from '../../core/numbers.js';
import { partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { flowToReceive, receivedMw, segmentAt, type Place } from '../parts/places.js';
import { ROUNDING_MW, type BalancingRule, type Direction, type Group, type Offer, type Player } from '../parts/play.js';
import { resolveCase } from '../plant/resolve.js';
import { fromSchedule } from '../plant/schedule.js';
import type { Schedule } from '../result/schedule.js';
import { Sparing } from './sparing.js';

/** Takes offers in the order of the rule until `neededMw`, of either sign, is met, and returns what is left of it. */
function takeOffers(offering: Pick<Group, 'offers'>[], neededMw: number, rule: BalancingRule): number {
  if (Math.abs(neededMw) <= ROUNDING_MW) return neededMw;
  const direction = neededMw > 0 ? 1 : -1;
  const offers = offering.flatMap((group) => group.offers(direction));
  const cost = (offer: Offer) => direction * offer.price;
  const gridCost = Math.max(...offers.filter(({ beforeGrid }) => beforeGrid === 'isGrid').map(cost));
  const rivals = ['isGrid', 'always', rule];
  const turn = (offer: Offer) => (rivals.includes(offer.beforeGrid) && cost(offer) <= gridCost ? 0 : offer.turn);
  const onTie = (offer: Offer) => ['isGrid', 'always', 'LEAST_COST', 'never'].indexOf(offer.beforeGrid);
  let leftMw = Math.abs(neededMw);
  for (const offer of offers.sort((a, b) => turn(a) - turn(b) || cost(a) - cost(b) || onTie(a) - onTie(b))) {
    if (leftMw > 0) leftMw -= offer.take(leftMw);
  }
  return direction * leftMw;
}

const beyondRounding = (mw: number) => (Math.abs(mw) > ROUNDING_MW ? mw : 0);

/**
 * Has the assets behind a place bring its flow within its limits and ramps, and offers the plant the room that is left.
 * Where they cannot, a ramp gives way; a limit does not, and `shortMw` is then missing there, or in surplus if negative.
 */
function playPlace(
  place: Place,
  t: number,
  beforeMw: number | undefined,
  groups: Group[],
  rule: BalancingRule,
  sparing: Sparing,
) {
  const withinLimits = (mw: number) => clamp(mw, place.lowestMw[t]!, place.highestMw[t]!);
  const lowMw = withinLimits((beforeMw ?? -Infinity) - place.fallMw[t]!);
  const highMw = withinLimits((beforeMw ?? Infinity) + place.riseMw[t]!);
  const wantedMw = total(groups.map((group) => group.suppliedMw)) - place.demandMw[t]!;
  const keep = sparing.keeper(place.key, t);
  const take = (mw: number) => takeOffers(groups, mw, rule);
  const keptMw = clamp(keep(wantedMw), lowMw, highMw);
  const nearestMw = keptMw - take(keptMw - wantedMw);
  const allowedMw = clamp(nearestMw, lowMw, highMw);
  const reachedMw = allowedMw - sparing.spend(allowedMw - nearestMw, take);
  const shortMw = beyondRounding(withinLimits(reachedMw) - reachedMw);
  const played = { flowMw: reachedMw + shortMw, shortMw, offers };

  function offers(direction: Direction): Offer[] {
    const { share } = segmentAt(place, played.flowMw, direction);
    const relay = (offer: Offer) => (mw: number) => {
      const fromMw = receivedMw(place, t, played.flowMw);
      const toMw = clamp(keep(flowToReceive(place, t, fromMw + direction * mw)), lowMw, highMw);
      const roomMw = direction * (toMw - played.flowMw);
      if (roomMw > 0) played.flowMw += direction * offer.take(roomMw);
      return direction * (receivedMw(place, t, played.flowMw) - fromMw);
    };
    return groups
      .flatMap((group) => group.offers(direction))
      .map((offer) => ({ ...offer, price: offer.price / share, take: relay(offer) }));
  }
  return played;
}

/** The actual day, played period by period, each without sight of the ones after it. */
export class Play {
  readonly played: Setpoints;
  /** What was missing, negative for a surplus: behind each place, and last in the rest of the plant. */
  readonly shortMw: Float64Array[];
  /** The sums of those. */
  readonly unservedMw: Float64Array;
  readonly surplusMw: Float64Array;
  private players: Player[] = [];
  private sparing!: Sparing;
  private period = 0;

  constructor(
    readonly actual: ResolvedCase,
    private readonly rule: BalancingRule,
    /** Of each reserve product. */
    private readonly soldMw: Float64Array[],
  ) {
    this.played = fromSchedule(actual, {});
    this.unservedMw = new Float64Array(actual.periods);
    this.surplusMw = new Float64Array(actual.periods);
    this.shortMw = Array.from({ length: actual.places.length + 1 }, () => new Float64Array(actual.periods));
  }

  /** Follows this plan from now on. `caseFile` must hold the position, so that its prices are those of a deviation. */
  follow(caseFile: CaseFile, schedule: Schedule): void {
    const { actual, played, period: firstPeriod } = this;
    const forecast = resolveCase(caseFile);
    const day = { actual, played, firstPeriod, forecast, planned: fromSchedule(forecast, schedule) };
    this.players = partsOf('settlement').flatMap((part) => part.follow?.(day) ?? []);
    this.sparing = new Sparing(day, this.soldMw);
  }

  playUpTo(end: number): void {
    for (; this.period < end; this.period++) {
      const t = this.period;
      let best = this.balance(this.players.map(() => []));
      for (const [index, player] of this.players.entries()) {
        for (const asset of best.unservedMw > 0 ? (player.standby?.(t) ?? []) : []) {
          if (best.unservedMw <= 0) break;
          const withAsset = this.balance(best.started.with(index, [...best.started[index]!, asset]));
          if (withAsset.unservedMw + withAsset.surplusMw < best.unservedMw + best.surplusMw) best = withAsset;
        }
      }
      for (const group of best.groups) group.commit();
      best.places.forEach(({ flowMw }, index) => (this.played.placeMw[index]![t] = flowMw));
      best.shortMw.forEach((mw, index) => (this.shortMw[index]![t] = mw));
      this.unservedMw[t] = best.unservedMw;
      this.surplusMw[t] = best.surplusMw;
    }
  }

  private balance(started: number[][]) {
    const { actual, played, period: t, rule, sparing } = this;
    const groups = this.players
      .flatMap((player, index) => player.group(t, started[index]!))
      .map((group) => sparing.guard(group, t, (own, mw) => takeOffers([own], mw, rule)));
    const behind = actual.places.map((): Group[] => []);
    const unplaced: Group[] = [];
    for (const group of groups) (behind[actual.placeOf.get(group.key ?? '') ?? -1] ?? unplaced).push(group);
    const places = actual.places.map((place, index) =>
      playPlace(place, t, played.placeMw[index]![t - 1] ?? place.initialMw, behind[index]!, rule, sparing),
    );
    const arrivingMw = total(places.map(({ flowMw }, index) => receivedMw(actual.places[index]!, t, flowMw)));
    const neededMw = unplaced.reduce((mw, group) => mw - group.suppliedMw, actual.unplacedDemandMw[t]! - arrivingMw);
    const take = (mw: number) => takeOffers([...unplaced, ...places], mw, rule);
    const leftMw = beyondRounding(sparing.spend(take(neededMw), take));
    const shortMw = [...places.map((place) => place.shortMw), leftMw];
    const sumOf = (sign: number) => total(shortMw.map((mw) => Math.max(0, sign * mw)));
    return { started, groups, places, shortMw, unservedMw: sumOf(1), surplusMw: sumOf(-1) };
  }
}
