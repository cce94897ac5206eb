import { ASSET_LISTS } from '../case/asset-references.js';
import type { CaseFile, CaseGasUnit, CaseHvdcLink } from '../case/case-file.js';
import type { Schedule } from '../plant/schedule.js';
import { linkFlow } from '../verify/renewables.js';
import { finalSocOf } from '../plant/state.js';
import { NEGLIGIBLE_MW, type Played } from './period.js';

/** What happened, as an ordinary case and a schedule for it, so that the ordinary verifier can check and cost it. */
export interface PlayedCase {
  caseFile: CaseFile;
  schedule: Schedule;
  /** For each storage unit, the energy by which it missed its final SOC. */
  storageShortfallMwh: number[];
  warnings: string[];
}

/** Reserve is there to be used once the day has come, and the final SOC is priced rather than kept at any cost. */
export function withoutPlanningMargins(caseFile: CaseFile): CaseFile {
  return {
    ...caseFile,
    loads: caseFile.loads.map(({ key, demandMw }) => ({ key, demandMw })),
    storageUnits: caseFile.storageUnits.map((unit) => ({ ...unit, finalSoc: 0 })),
  };
}

function unusedKey(caseFile: CaseFile, key: string): string {
  const isTaken = ASSET_LISTS.some((list) => caseFile[list].some((asset) => asset.key === key));
  return isTaken ? unusedKey(caseFile, `${key}+`) : key;
}

/** Unserved demand becomes a generator at that price. Surplus becomes a load that costs it unless a generator feeds it. */
function addLastResorts({ caseFile, schedule }: PlayedCase, played: Played, price: number): void {
  const addGenerator = (
    name: string,
    powerMw: Float64Array,
    costs: Omit<CaseGasUnit, 'key' | 'minMw' | 'quadraticCost'>,
  ) => {
    const key = unusedKey(caseFile, name);
    caseFile.gasUnits = [...caseFile.gasUnits, { key, minMw: 0, quadraticCost: 0, ...costs }];
    schedule[key] = { powerMw: [...powerMw], on: Array.from(powerMw, () => true) };
  };
  const [unservedMw, surplusMw] = [Math.max(...played.unservedMw), Math.max(...played.surplusMw)];
  if (unservedMw > 0)
    addGenerator('unserved', played.unservedMw, { maxMw: unservedMw, linearCost: price, noLoadCost: 0 });
  if (surplusMw > 0) {
    caseFile.loads = [...caseFile.loads, { key: unusedKey(caseFile, 'surplus'), demandMw: surplusMw }];
    const unusedMw = played.surplusMw.map((mw) => surplusMw - mw);
    addGenerator('surplus-unused', unusedMw, { maxMw: surplusMw, linearCost: -price, noLoadCost: price * surplusMw });
  }
}

/** A plan lowers a link's flow ahead of a lull that it knows of. One that it did not know of overrides the ramp. */
function withForcedFalls(link: CaseHvdcLink, { caseFile, schedule, warnings }: PlayedCase): CaseHvdcLink {
  if (link.rampDownMwPerHour === undefined) return link;
  const stepHours = caseFile.stepMinutes / 60;
  const { sentMw, availableMw, capacityMw } = linkFlow(caseFile, link, schedule);
  const fallsMw = sentMw.map((mw, t) => (sentMw[t - 1] ?? link.initialMw ?? 0) - mw);
  const isForced = (t: number) => sentMw[t]! >= Math.min(availableMw[t]!, capacityMw[t]!) - NEGLIGIBLE_MW;
  const rampDownMwPerHour = Math.max(...fallsMw.filter((_, t) => isForced(t))) / stepHours;
  if (rampDownMwPerHour <= link.rampDownMwPerHour + NEGLIGIBLE_MW / stepHours) return link;
  warnings.push(
    `The power for link "${link.key}" dropped at once, so its flow fell by up to ` +
      `${rampDownMwPerHour.toFixed(3)} MW an hour, against a limit of ${link.rampDownMwPerHour}.`,
  );
  return { ...link, rampDownMwPerHour };
}

export function toPlayedCase(actual: CaseFile, schedule: Schedule, played: Played, unservedPrice: number): PlayedCase {
  const storageShortfallMwh = actual.storageUnits.map((unit, index) => {
    const shortMwh = finalSocOf(unit) * unit.capacityMwh - played.storedMwh[index]!;
    return finalSocOf(unit) > unit.minSoc && shortMwh > 2 * NEGLIGIBLE_MW ? shortMwh : 0;
  });
  const storageUnits = actual.storageUnits.map((unit, index) =>
    storageShortfallMwh[index]! > 0 ? { ...unit, finalSoc: schedule[unit.key]!.soc!.at(-1)! } : unit,
  );
  const playedCase: PlayedCase = {
    caseFile: { ...withoutPlanningMargins(actual), storageUnits },
    schedule: { ...schedule },
    storageShortfallMwh,
    warnings: [],
  };
  playedCase.caseFile.hvdcLinks = actual.hvdcLinks.map((link) => withForcedFalls(link, playedCase));
  addLastResorts(playedCase, played, unservedPrice);
  return playedCase;
}
