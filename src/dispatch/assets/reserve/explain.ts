import { total } from '../../../core/numbers.js';
import { MINUTE_MS } from '../../../core/time.js';
import type { Explanation } from '../../parts/behaviour.js';
import { describePeriod, periodStart } from '../../parts/calendar.js';
import type { Side } from '../../parts/headroom.js';
import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import { CLOSE_MW, mw } from '../../parts/words.js';
import { HEADROOMS, type HoldingPlant, type HoldingSetpoints } from './headroom.js';
import { blockEdges } from './blocks.js';
import type { ReserveCase, ReservePlant, ReserveSetpoints } from './physics.js';

type Plant = Horizon & HoldingPlant & ReservePlant;

/** What each product's providers could hold at most, in their best period. */
export function reachOfProducts(plant: Plant, setpoints: HoldingSetpoints) {
  const providers = HEADROOMS.flatMap((kind) => kind.inSchedule(plant, setpoints).providers ?? []);
  return plant.reserveProducts.map(({ providers: keys, sides }) => {
    const own = providers.filter(({ key }) => keys.includes(key));
    const atMostMw = (t: number) =>
      total(own.map((each) => Math.min(...sides.map((side) => each.room(side, t)?.atMostMw ?? 0))));
    return Math.max(...eachPeriod(plant, atMostMw));
  });
}

/** Why no more of a product is held in a period of this schedule. */
export function holdingLimits(plant: Plant, setpoints: HoldingSetpoints & ReserveSetpoints) {
  const holders = HEADROOMS.map((kind) => kind.inSchedule(plant, setpoints));
  const providers = new Map(holders.flatMap((each) => each.providers ?? []).map((each) => [each.key, each]));
  const used = (isCounted: (key: string) => boolean, side: Side, t: number, asEnergy = false) =>
    total(
      plant.reserveProducts.flatMap(({ providers, sides, sustainHours }, k) =>
        providers.map((key, index) =>
          isCounted(key) && sides.includes(side)
            ? setpoints.sharesMw[k]![index]![t]! * (asEnergy ? sustainHours : 1)
            : 0,
        ),
      ),
    );

  function limitOf(key: string, side: Side, t: number, needsEnergy: boolean): string[] {
    const room = providers.get(key)!.room(side, t);
    if (!room) return ['is out of service, or outside its bounds'];
    const isOwn = (other: string) => other === key;
    if (room.mw.constant - used(isOwn, side, t) < CLOSE_MW) return [`can go no further ${side > 0 ? 'up' : 'down'}`];
    const leftMwh = Math.min(...(room.mwh ?? []).map(({ constant }) => constant)) - used(isOwn, side, t, true);
    return needsEnergy && leftMwh < CLOSE_MW ? [`has no ${side > 0 ? 'energy' : 'room'} to sustain more`] : [];
  }

  return (k: number, t: number) => {
    const { providers: keys, sides, sustainHours } = plant.reserveProducts[k]!;
    const ofProviders = keys.map((key, index) => {
      const limits = sides.flatMap((side) => limitOf(key, side, t, sustainHours > 0)).slice(0, 1);
      const heldMw = setpoints.sharesMw[k]![index]![t]!;
      return { key, description: [`holds ${mw(heldMw > CLOSE_MW ? heldMw : 0)}`, ...limits].join(' and ') };
    });
    const full = holders
      .flatMap((each) => each.passages ?? [])
      .filter((passage) => {
        const isBehind = (key: string) => passage.behind?.has(key) ?? true;
        const isFull = (side: Side) => passage.roomMw(side, t).constant - used(isBehind, side, t) < CLOSE_MW;
        return keys.some(isBehind) && sides.some(isFull);
      });
    return [...ofProviders, ...full.map(({ key }) => ({ key, description: 'could carry no more if it were called' }))];
  };
}

/** The first period that ties two blocks together. */
function straddlingPeriod(caseFile: ReserveCase, blockHours: number, blocks: number[][]): number | undefined {
  const isEdge = blockEdges(caseFile, blockHours);
  const [stepMs, blockMs] = [caseFile.stepMinutes * MINUTE_MS, Math.round(blockHours * 60) * MINUTE_MS];
  for (const block of blocks.filter(({ length }) => length > 1)) {
    const start = periodStart(caseFile, block[0]!);
    const intoBlockMs = ((start.hour * 60 + start.minute) * MINUTE_MS) % blockMs;
    const endMs = start.toMillis() - intoBlockMs + blockMs;
    const period = Math.floor((endMs - start.toMillis()) / stepMs);
    if (period < block.length && isEdge(endMs)) return block[period];
  }
  return undefined;
}

export const reserveExplanation: Explanation<ReserveCase & { grid?: object }, ReservePlant, object> = {
  limits: () => [],
  warnings: (caseFile, { reserveProducts }) =>
    reserveProducts.flatMap(({ key, blocks }, k) => {
      if (!caseFile.grid) return `"${key}" cannot be offered, because the plant has no grid connection.`;
      const period = straddlingPeriod(caseFile, caseFile.reserveProducts[k]!.blockHours, blocks);
      if (period === undefined) return [];
      return (
        `A block of "${key}" ends within ${describePeriod(caseFile, period)}. Blocks that share a period get the ` +
        'same amount; plan in steps that fit them to avoid that.'
      );
    }),
};
