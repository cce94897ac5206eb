import {
  GRID_KEY,
  perPeriodArray,
  scheduledCase,
  type CaseFile,
  type CaseRenewablePlant,
  type PerPeriodValue,
  type SolvedResult,
} from '../../dispatch/index.js';
import { periodStartMs } from '../../series/index.js';

type Plan = Pick<SolvedResult, 'schedule' | 'curtailment' | 'links' | 'marginalPrices' | 'uncertainty'>;

/** A schedule by kind of asset, each with the numbers of its case beside its decisions. */
export function scheduleOf(frozen: CaseFile, { schedule, curtailment, links, uncertainty }: Plan) {
  const caseFile = scheduledCase(frozen, uncertainty);
  const { grid } = caseFile;
  const each = (value: PerPeriodValue) => Array.from(perPeriodArray(value, caseFile.periods));
  const curtailed = new Map(curtailment.plants.map((plant) => [plant.key, plant]));
  const plantOf = ({ key, hvdcLink }: CaseRenewablePlant) => {
    const powerMw = schedule[key]!.powerMw!;
    const { curtailedMw, linkFullMw, ...totals } = curtailed.get(key)!;
    // Not the case's availableMw, which knows nothing of outages.
    const availableMw = powerMw.map((mw, period) => mw + curtailedMw[period]!);
    return { key, hvdcLink, powerMw, availableMw, curtailedMw, linkFullMw, curtailment: totals };
  };
  return {
    grid: grid && {
      powerMw: schedule[GRID_KEY]!.powerMw!,
      buyPrice: each(grid.buyPrice),
      sellPrice: each(grid.sellPrice),
    },
    loads: caseFile.loads.map(({ key, demandMw }) => ({ key, demandMw: each(demandMw) })),
    gasUnits: caseFile.gasUnits.map(({ key }) => {
      const { powerMw, on } = schedule[key]!;
      return { key, powerMw: powerMw!, on: on! };
    }),
    windFarms: caseFile.windFarms.map(plantOf),
    pvPlants: caseFile.pvPlants.map(plantOf),
    hvdcLinks: links,
    storageUnits: caseFile.storageUnits.map(({ key, capacityMwh, initialSoc }) => {
      const { chargeMw, dischargeMw, soc } = schedule[key]!;
      return { key, capacityMwh, initialSoc, chargeMw: chargeMw!, dischargeMw: dischargeMw!, soc: soc! };
    }),
    interruptibleLoads: caseFile.interruptibleLoads.map(({ key }) => ({
      key,
      interruptedMw: schedule[key]!.interruptedMw!,
    })),
  };
}

/** The plant's balance in each period, summed over the assets of each kind. */
export function periodsOf(caseFile: CaseFile, result: Plan) {
  const { grid, loads, gasUnits, windFarms, pvPlants, hvdcLinks, storageUnits, interruptibleLoads } = scheduleOf(
    caseFile,
    result,
  );
  const axis = { startMs: Date.parse(caseFile.start), stepMinutes: caseFile.stepMinutes };
  const startOf = (period: number) => new Date(periodStartMs(axis, period));
  return Array.from({ length: caseFile.periods }, (_, index) => {
    const sum = <Field extends string>(assets: Record<NoInfer<Field>, number[]>[], field: Field) =>
      assets.reduce((total, asset) => total + asset[field][index]!, 0);
    return {
      index,
      start: startOf(index),
      end: startOf(index + 1),
      demandMw: sum(loads, 'demandMw'),
      gasMw: sum(gasUnits, 'powerMw'),
      windMw: sum(windFarms, 'powerMw'),
      pvMw: sum(pvPlants, 'powerMw'),
      linkLossMw: sum(hvdcLinks, 'sentMw') - sum(hvdcLinks, 'deliveredMw'),
      gridMw: grid?.powerMw[index] ?? 0,
      chargeMw: sum(storageUnits, 'chargeMw'),
      dischargeMw: sum(storageUnits, 'dischargeMw'),
      interruptedMw: sum(interruptibleLoads, 'interruptedMw'),
      windCurtailedMw: sum(windFarms, 'curtailedMw'),
      pvCurtailedMw: sum(pvPlants, 'curtailedMw'),
      buyPrice: grid?.buyPrice[index] ?? null,
      sellPrice: grid?.sellPrice[index] ?? null,
      marginalPrice: result.marginalPrices?.[index] ?? null,
    };
  });
}
