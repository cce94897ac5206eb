import type { LeastMiss, Miss, Reach } from '../../parts/behaviour.js';
import type { TimeAxis } from '../../parts/calendar.js';
import { Timeline, type Horizon } from '../../parts/horizon.js';
import { Expression } from '../../parts/programme.js';
import { amount } from '../../parts/words.js';
import { coverable, coverWarnings } from './coverable.js';
import { finalSocClash } from './explain.js';
import { addExcess, type StorageColumns } from './model.js';
import {
  boundedAtFullPower,
  boundedBy,
  energyPath,
  finalSocOf,
  fullestPath,
  resolveUnit,
  sideOf,
  startSide,
  type ResolvedStorage,
  type StorageCase,
  type StoragePlant,
  type StorageSetpoints,
} from './physics.js';

type Plant = Horizon & StoragePlant;
type Ask = LeastMiss<StoragePlant, StorageColumns, StorageSetpoints>;

/** A lowered final SOC is rounded down to this, so that the next solve can reach it too. */
const SOC_STEPS = 1e8;

const countOutside = ({ storageUnits }: StoragePlant) => storageUnits.filter(startSide).length;

/** Changes the units that start outside their bounds. */
function withOutside(plant: Plant, change: (unit: ResolvedStorage, index: number) => ResolvedStorage): Plant {
  return { ...plant, storageUnits: plant.storageUnits.map((unit, k) => (startSide(unit) ? change(unit, k) : unit)) };
}

/** Barred from moving further out in the periods that the path ends outside. */
function oneWay(unit: ResolvedStorage, pathMwh: Float64Array): ResolvedStorage {
  const side = startSide(unit);
  const limit = side > 0 ? 'maxChargeMw' : 'maxDischargeMw';
  return { ...unit, [limit]: unit[limit].map((mw, t) => (sideOf(unit, pathMwh[t]!) === side ? 0 : mw)) };
}

/** With the bound that it starts outside of giving way to the path. */
function along(unit: ResolvedStorage, pathMwh: Float64Array): ResolvedStorage {
  return boundedBy(unit, startSide(unit) < 0 ? pathMwh : fullestPath(unit), pathMwh);
}

/** Free to stay where it is. */
function unhurried(unit: ResolvedStorage): ResolvedStorage {
  const fastestMwh = startSide(unit) > 0 ? energyPath(unit, unit.maxDischargeMw) : fullestPath(unit);
  return along(oneWay(unit, fastestMwh), energyPath(unit, new Float64Array(unit.out.length)));
}

/** Each unit that starts outside its bounds must return no later than it does at these setpoints. */
export function returningAt(plant: Plant, { storageMw }: StorageSetpoints): Plant {
  return withOutside(plant, (unit, index) => {
    const pathMwh = energyPath(unit, storageMw[index]!);
    return along(oneWay(unit, pathMwh), pathMwh);
  });
}

const outsideBounds: Miss<StoragePlant, StorageColumns> = (programme, { plant, stores }) => {
  const total = new Expression();
  plant.storageUnits.forEach((unit, index) => {
    const side = startSide(unit);
    const { energy } = stores[index]!;
    const limitMwh = side > 0 ? unit.ceilingMwh : unit.floorMwh;
    if (side) for (const t of energy.keys()) total.add(addExcess(programme, energy, t, side, limitMwh));
  });
  return total;
};

/** The setpoints with the least energy outside the bounds, summed over units and periods. */
async function fastestReturn(copies: Plant[], ask: Ask): Promise<StorageSetpoints[] | undefined> {
  const found = await ask(copies, outsideBounds, { thenCheapest: countOutside(copies[0]!) > 1 });
  if (!found) return undefined;
  // Full batteries could burn energy by passing it back and forth, but none may move away from its bounds.
  // And one that was free to charge may have been held to that side by a solve cut short, and so have waited needlessly.
  let solveAgain = false;
  const barred = copies.map((plant, copy) =>
    withOutside(plant, (unit, index) => {
      const netMw = found[copy]!.storageMw[index]!;
      const next = oneWay(unit, energyPath(unit, netMw));
      const strays = netMw.some((mw, t) => mw - next.maxDischargeMw[t]! > 1e-8 * unit.capacityMwh + 1e-7);
      solveAgain ||= strays || next.maxChargeMw.some((mw, t) => mw < unit.maxChargeMw[t]!);
      return next;
    }),
  );
  return solveAgain ? fastestReturn(barred, ask) : found;
}

/** Undefined where no way back has a schedule. */
async function returningFastest(copies: Plant[], ask: Ask): Promise<Plant[] | undefined> {
  const bound = (found?: StorageSetpoints[]) => found?.map((setpoints, copy) => returningAt(copies[copy]!, setpoints));
  const free = copies.map((plant) => withOutside(plant, unhurried));
  // A unit holds reserve only once it is back, so reserve can be asked for only when the way back is known.
  const noReserve = free.map((plant) => ({ ...plant, reserveMw: new Float64Array(plant.periods) }));
  const fastest = bound(await fastestReturn(noReserve, ask));
  if (!fastest || copies[0]!.reserveMw.every((mw) => mw === 0)) return fastest;
  if (await ask(fastest, () => new Expression())) return fastest;
  return bound(await fastestReturn(free, ask));
}

export const storageReach: Reach<
  StorageCase & TimeAxis & { periods: number },
  StoragePlant,
  StorageColumns,
  StorageSetpoints
> = {
  async easeStart(copies, ask) {
    if (countOutside(copies[0]!) === 0) return copies;
    // Without any schedule, the way back that lacks least lets the explanation tell what truly falls short.
    const lacking: Ask = (changes, miss) => ask(changes, miss, { mayLack: true });
    return (await returningFastest(copies, ask)) ?? (await returningFastest(copies, lacking)) ?? copies;
  },

  async easeEnd(caseFile, stated, ask, statedOnly) {
    const timeline = new Timeline(caseFile);
    const storageUnits = caseFile.storageUnits.map((unit) => (statedOnly ? unit : coverable(unit, timeline)));
    const plant = { ...stated, storageUnits: storageUnits.map((unit) => resolveUnit(unit, timeline)) };
    const targets = plant.storageUnits.flatMap((unit, index) =>
      unit.finalMwh === undefined || (statedOnly && storageUnits[index]!.finalSoc === undefined) ? [] : index,
    );
    const unchanged = { eased: { ...caseFile, storageUnits }, clashes: [] };
    if (targets.length === 0) return unchanged;
    let open: Plant | undefined = {
      ...plant,
      storageUnits: plant.storageUnits.map((unit, index) =>
        targets.includes(index) ? boundedAtFullPower({ ...unit, finalMwh: undefined }) : unit,
      ),
    };
    if (countOutside(plant) > 0)
      open = (await returningFastest([plant], ask)) ? undefined : (await returningFastest([open], ask))?.[0];
    const belowTargets: Miss<StoragePlant, StorageColumns> = (programme, { stores }) =>
      targets.reduce(
        (total, k) =>
          total.add(addExcess(programme, stores[k]!.energy, plant.periods - 1, -1, plant.storageUnits[k]!.finalMwh!)),
        new Expression(),
      );
    const found = open && (await ask([open], belowTargets))?.[0];
    if (!found) return unchanged;

    const eased = [...storageUnits];
    const clashes = targets.flatMap((index) => {
      const unit = plant.storageUnits[index]!;
      const reachedMwh = energyPath(unit, found.storageMw[index]!).at(-1)!;
      const missedShare = (unit.finalMwh! - reachedMwh) / unit.capacityMwh;
      const finalSoc = Math.max(0, Math.floor((reachedMwh / unit.capacityMwh) * SOC_STEPS + 0.01) / SOC_STEPS);
      if (missedShare > 0.01 / SOC_STEPS) eased[index] = { ...eased[index]!, finalSoc };
      return missedShare > 10 / SOC_STEPS ? finalSocClash(unit, reachedMwh) : [];
    });
    return { eased: { ...caseFile, storageUnits: eased }, clashes };
  },

  endWarnings: (original, eased) =>
    original.storageUnits.flatMap((unit, index) => {
      const [target, reached] = [finalSocOf(unit), finalSocOf(eased.storageUnits[index]!)];
      const uncovered = coverWarnings(unit, eased.storageUnits[index]!, new Timeline(original));
      if (target - reached <= 1e-6) return uncovered;
      return [
        ...uncovered,
        `"${unit.key}" cannot reach its final SOC of ${target} in the time that is left. The plant can bring it to ` +
          `${amount(reached)}, which is ${amount((target - reached) * unit.capacityMwh)} MWh less.`,
      ];
    }),
};
