import { listAssets } from '../assets/kinds.js';
import { partsOf } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { toSchedule } from '../plant/schedule.js';
import type { Schedule } from '../result/schedule.js';
import type { Play } from './play.js';

const UNSERVED_FACTOR = 10;

/** Unserved demand becomes a generator at that price. Surplus becomes a load that costs it unless a generator feeds it. */
function addLastResorts(caseFile: CaseFile, schedule: Schedule, play: Play, price: number): void {
  const keys = new Set(listAssets(caseFile).map(({ key }) => key));
  const [gasUnits, loads] = ([caseFile.gasUnits, caseFile.loads] = [[...caseFile.gasUnits], [...caseFile.loads]]);
  play.shortMw.forEach((shortMw, index) => {
    const place = play.actual.places[index];
    const placed = (name: string) => {
      let key = place ? `${place.key}-${name}` : name;
      while (keys.has(key)) key += '+';
      keys.add(key);
      return { key, ...(place && { [place.kind === 'site' ? 'site' : 'hvdcLink']: place.key }) };
    };
    const addGenerator = (name: string, powerMw: Float64Array, maxMw: number, linearCost: number, noLoadCost = 0) => {
      gasUnits.push({ ...placed(name), minMw: 0, maxMw, quadraticCost: 0, linearCost, noLoadCost });
      schedule[gasUnits.at(-1)!.key] = { powerMw: [...powerMw], on: Array.from(powerMw, () => true) };
    };
    const [unservedMw, surplusMw] = [Math.max(...shortMw), -Math.min(...shortMw)];
    const missingMw = shortMw.map((mw) => Math.max(0, mw));
    if (unservedMw > 0) addGenerator('unserved', missingMw, unservedMw, price);
    if (surplusMw <= 0) return;
    loads.push({ ...placed('surplus'), demandMw: surplusMw });
    const unusedMw = shortMw.map((mw) => surplusMw + Math.min(0, mw));
    addGenerator('surplus-unused', unusedMw, surplusMw, -price, price * surplusMw);
  });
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
  const departures = parts.flatMap(
    (part) => part.departure?.(actual, play.actual, play.played, dearest, unservedPrice) ?? [],
  );
  const caseFile = departures.reduce<CaseFile>((soFar, { eased }) => ({ ...soFar, ...eased }), { ...actual });
  const schedule = toSchedule(play.actual, play.played);
  addLastResorts(caseFile, schedule, play, unservedPrice);
  return { caseFile, schedule, departures, unservedPrice };
}
