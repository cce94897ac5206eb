import type { CaseGasUnit } from '../assets/gas/fields.js';
import { listAssets } from '../assets/kinds.js';
import { partsOf } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { toSchedule } from '../plant/schedule.js';
import type { Schedule } from '../result/schedule.js';
import type { Play } from './play.js';

const UNSERVED_FACTOR = 10;

function unusedKey(caseFile: CaseFile, key: string): string {
  return listAssets(caseFile).some((asset) => asset.key === key) ? unusedKey(caseFile, `${key}+`) : key;
}

/** Unserved demand becomes a generator at that price. Surplus becomes a load that costs it unless a generator feeds it. */
function addLastResorts(caseFile: CaseFile, schedule: Schedule, play: Play, price: number): void {
  const addGenerator = (
    name: string,
    powerMw: Float64Array,
    costs: Omit<CaseGasUnit, 'key' | 'minMw' | 'quadraticCost'>,
  ) => {
    const key = unusedKey(caseFile, name);
    caseFile.gasUnits = [...caseFile.gasUnits, { key, minMw: 0, quadraticCost: 0, ...costs }];
    schedule[key] = { powerMw: [...powerMw], on: Array.from(powerMw, () => true) };
  };
  const [unservedMw, surplusMw] = [Math.max(...play.unservedMw), Math.max(...play.surplusMw)];
  if (unservedMw > 0)
    addGenerator('unserved', play.unservedMw, { maxMw: unservedMw, linearCost: price, noLoadCost: 0 });
  if (surplusMw > 0) {
    caseFile.loads = [...caseFile.loads, { key: unusedKey(caseFile, 'surplus'), demandMw: surplusMw }];
    const unusedMw = play.surplusMw.map((mw) => surplusMw - mw);
    addGenerator('surplus-unused', unusedMw, { maxMw: surplusMw, linearCost: -price, noLoadCost: price * surplusMw });
  }
}

export type PlayedCase = ReturnType<typeof toPlayedCase>;

/**
 * What happened, as an ordinary case and a schedule for it, so that the ordinary verifier can check and cost it. The limits
 * that it missed are priced so that no plan gains by failing, and never at nothing.
 */
export function toPlayedCase(actual: CaseFile, play: Play, unservedEnergyPrice: number | undefined) {
  const parts = partsOf('settlement');
  const dearest = Math.max(1, ...parts.map((part) => part.dearestPrice?.(play.actual) ?? 0));
  const unservedPrice = unservedEnergyPrice ?? UNSERVED_FACTOR * dearest;
  const departures = parts.flatMap((part) => part.departure?.(actual, play.actual, play.played, dearest) ?? []);
  const caseFile = departures.reduce<CaseFile>((soFar, { eased }) => ({ ...soFar, ...eased }), { ...actual });
  const schedule = toSchedule(play.actual, play.played);
  addLastResorts(caseFile, schedule, play, unservedPrice);
  return { caseFile, schedule, departures, unservedPrice };
}
