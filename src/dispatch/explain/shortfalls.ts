import { describePeriod, periodStartIso } from '../parts/calendar.js';
import type { CaseFile } from '../case/case-file.js';
import type { ResolvedCase } from '../plant/resolved.js';
import type { ShouldStop } from '../exact/solution.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { eachPeriod } from '../parts/model-context.js';
import { outputRange } from '../assets/gas/model.js';
import { addPlant, readSetpoints } from '../programme/plant.js';
import { Programme, term } from '../parts/programme.js';
import type { Shortfall } from '../result/result.js';
import { limitsInTheWay } from './limits.js';
import { amount, mw } from '../parts/words.js';

const KINDS = ['supply', 'surplus', 'reserve'] as const;
const NOTICEABLE_MW = 1e-8;
const MAX_LIMITS = { listed: 50, inMessage: 8 };
const MAX_NODES = 200;

/** Assets whose own limits clash, whatever the rest of the plant does. */
function assetShortfalls(caseFile: CaseFile, plant: ResolvedCase): Shortfall[] {
  const shortfall = (key: string, period: number, amountMw: number, description: string): Shortfall => ({
    kind: 'asset',
    period,
    start: periodStartIso(caseFile, period),
    amountMw,
    limits: [{ key, description }],
    message: `${mw(amountMw)} short in ${describePeriod(caseFile, period)}: "${key}" ${description}.`,
  });
  const gas = plant.gasUnits.flatMap((unit) => {
    const { lowestMw, reachableMw } = outputRange(unit, 0);
    const mustRun = !unit.commitment || (unit.initiallyOn && unit.commitment.heldPeriods > 0);
    if (!mustRun || lowestMw <= reachableMw + NOTICEABLE_MW) return [];
    const description = `must run, but from initialMw it can ramp only to ${mw(reachableMw)}, below its minimum of ${mw(lowestMw)}`;
    return [shortfall(unit.key, 0, lowestMw - reachableMw, description)];
  });
  const storage = plant.storageUnits.flatMap((unit) => {
    const gain = unit.chargeEfficiency * plant.stepHours;
    const reachableMwh = unit.maxChargeMw.reduce((sum, chargeMw) => sum + chargeMw * gain, unit.initialMwh);
    const targetMwh = unit.minMwh.at(-1)!;
    if (targetMwh <= reachableMwh + NOTICEABLE_MW) return [];
    const [reached, target] = [reachableMwh, targetMwh].map((energyMwh) => amount(energyMwh / unit.capacityMwh));
    const description = `reaches SOC ${reached} when charged at full power throughout, below its finalSoc of ${target}`;
    return [shortfall(unit.key, plant.periods - 1, (targetMwh - reachableMwh) / gain, description)];
  });
  return [...gas, ...storage];
}

/** The plant with its balance and reserve allowed to miss, at the least miss. */
function modelLeastShortfall(original: ResolvedCase) {
  const plant = { ...original, gasUnits: original.gasUnits.map((unit) => ({ ...unit, quadraticCost: 0 })) };
  const total = <Asset>(assets: Asset[], mwOf: (asset: Asset) => number) => assets.reduce((sum, a) => sum + mwOf(a), 0);
  const windAndSunMw = eachPeriod(plant, (t) => total(plant.renewables, (source) => source.availableMw[t]!));
  const needMw = eachPeriod(plant, (t) => plant.demandMw[t]! - plant.grid.importLimitMw[t]! - windAndSunMw[t]!);
  const largestNeedMw = Math.max(1e-9, ...needMw.map(Math.abs));
  const programme = new Programme();
  const slack = { supply: [] as number[], surplus: [] as number[], reserve: [] as number[] };
  const model = addPlant(programme, plant, {
    extend: ({ supplyMw, reserveMw }) => {
      for (let t = 0; t < plant.periods; t++) {
        const flexibleMw = total(plant.storageUnits, (unit) => unit.maxChargeMw[t]! + unit.maxDischargeMw[t]!);
        const mostMw = plant.demandMw[t]! + windAndSunMw[t]! + flexibleMw + total(plant.gasUnits, (unit) => unit.maxMw);
        supplyMw[t]!.add((slack.supply[t] = programme.addColumn(0, mostMw)));
        supplyMw[t]!.add((slack.surplus[t] = programme.addColumn(0, mostMw)), -1);
        reserveMw[t]!.add((slack.reserve[t] = programme.addColumn(0, plant.reserveMw[t]!)));
        // Storage can move a shortage in time; the tilt keeps it where it arises. Reserve gives way before supply does.
        const tilt = needMw[t]! / largestNeedMw;
        programme.minimise(
          term(slack.supply[t]!, 1000 - tilt)
            .add(slack.surplus[t]!, 1000 + tilt)
            .add(slack.reserve[t]!),
        );
      }
    },
  });
  return { programme, model, slack };
}

function headline(
  plant: ResolvedCase,
  kind: (typeof KINDS)[number],
  t: number,
  amountMw: number,
  when: string,
): string {
  if (kind === 'reserve') return `${mw(amountMw)} of reserve short in ${when}: ${mw(plant.reserveMw[t]!)} is required`;
  return `${mw(amountMw)} ${kind === 'supply' ? 'short' : 'too much'} in ${when}: demand is ${mw(plant.demandMw[t]!)}`;
}

/** Where, by how much and why a case cannot be met. Empty when the time ran out first. */
export async function findShortfalls(
  caseFile: CaseFile,
  plant: ResolvedCase,
  shouldStop: ShouldStop,
): Promise<Shortfall[]> {
  const ofAssets = assetShortfalls(caseFile, plant);
  if (ofAssets.length > 0) return ofAssets;

  const { programme, model, slack } = modelLeastShortfall(plant);
  const closest = await new ProgrammeSolver(programme, { shouldStop }).solve({ maxNodes: MAX_NODES });
  if (closest.status !== 'solved') return [];
  const { values } = closest.solution;
  const setpoints = readSetpoints(model, values);
  return eachPeriod(plant, (period) =>
    KINDS.filter((kind) => values[slack[kind][period]!]! > NOTICEABLE_MW).map((kind): Shortfall => {
      const amountMw = Number(values[slack[kind][period]!]!.toPrecision(9));
      const limits = limitsInTheWay(plant, kind, period, setpoints);
      const causes = limits.slice(0, MAX_LIMITS.inMessage).map(({ key, description }) => `"${key}" ${description}`);
      if (limits.length > causes.length)
        causes.push(`${limits.length - causes.length} more assets are at their limits`);
      const message = `${[headline(plant, kind, period, amountMw, describePeriod(caseFile, period)), ...causes].join('; ')}.`;
      const start = periodStartIso(caseFile, period);
      return { kind, period, start, amountMw, limits: limits.slice(0, MAX_LIMITS.listed), message };
    }),
  ).flat();
}

/** For a case that a solver has called infeasible. Finding by how much is a second, independent proof. */
export async function explainInfeasible(caseFile: CaseFile, plant: ResolvedCase, shouldStop: ShouldStop) {
  const shortfalls = await findShortfalls(caseFile, plant, shouldStop);
  if (shortfalls.length > 0) return { provenInfeasible: true, converged: true, shortfalls };
  return shouldStop()
    ? { provenInfeasible: true, converged: true, remark: 'There was no time left to find out where it falls short.' }
    : {
        provenInfeasible: false,
        converged: false,
        remark: 'The case is on the very edge of its limits; ease one a little.',
      };
}
