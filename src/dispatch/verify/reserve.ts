import { GRID_KEY } from '../assets/grid/fields.js';
import type { CaseReserveProduct } from '../assets/reserve/fields.js';
import { periodStart } from '../parts/calendar.js';
import { valueAt, type Inspection } from './inspection.js';

/** The shares that these assets hold in a period, and the energy that they must be able to sustain. */
export function soldBy({ caseFile, schedule }: Inspection, keys: readonly string[], t: number) {
  const sold = { upMw: 0, downMw: 0, upMwh: 0, downMwh: 0 };
  for (const { key: product, direction, sustainHours } of (caseFile.reserveProducts as
    CaseReserveProduct[] | undefined) ?? []) {
    const mw = keys.reduce((sum, key) => sum + (schedule[key]?.reserveMw?.[product]?.[t] ?? 0), 0);
    for (const way of direction === 'symmetric' ? (['up', 'down'] as const) : [direction]) {
      sold[`${way}Mw`] += mw;
      sold[`${way}Mwh`] += mw * sustainHours;
    }
  }
  return sold;
}

/** Checks that what is sold of an asset, or of those `behind` a passage, fits its room. Returns what is sold. */
export function checkHeadroom(
  inspection: Inspection,
  key: string,
  t: number,
  upMw: number,
  downMw: number,
  behind?: readonly string[],
) {
  const sold = soldBy(inspection, behind ?? [key], t);
  if (sold.upMw === 0 && sold.downMw === 0) return sold;
  const [within, rule] = [
    inspection.limitsOf(key),
    behind ? ('reservePassage' as const) : ('reserveHeadroom' as const),
  ];
  within(rule, t, 'the upward reserve that is sold, in MW,', sold.upMw, -Infinity, Math.max(0, upMw));
  within(rule, t, 'the downward reserve that is sold, in MW,', sold.downMw, -Infinity, Math.max(0, downMw));
  return sold;
}

/** Whether a period starts just as a block does. */
function startsBlock({ caseFile }: Inspection, blockHours: number, t: number): boolean {
  const start = periodStart(caseFile, t);
  const [before, now] = [start.minus(1), start].map(
    ({ day, hour, minute }) => `${day} ${Math.floor((hour * 60 + minute) / Math.round(blockHours * 60))}`,
  );
  return before !== now;
}

function checkProduct(product: CaseReserveProduct, inspection: Inspection): void {
  const { key, providers, blockHours, maxMw = Infinity, lotMw, awardedMw, awardKnown = 1, initialMw } = product;
  const { schedule, hours } = inspection;
  const within = inspection.limitsOf(key);
  let block = { mw: initialMw, isUnderWay: initialMw !== undefined };
  schedule[key]!.offeredMw!.forEach((mw, t) => {
    if (startsBlock(inspection, blockHours, t)) block = { mw: undefined, isUnderWay: false };
    if (awardedMw !== undefined && valueAt(awardKnown, t) > 0) {
      within('reserveOffer', t, 'what is held of the award, in MW,', mw, valueAt(awardedMw, t), valueAt(awardedMw, t));
    } else {
      block.mw ??= mw;
      within('reserveOffer', t, 'the offer in MW, which must stay as its block began,', mw, block.mw, block.mw);
      const wholeMw = lotMw ? Math.round(mw / lotMw) * lotMw : mw;
      if (!block.isUnderWay) {
        within('reserveOffer', t, 'the offer in MW', mw, 0, maxMw);
        within('reserveOffer', t, 'the offer in MW, which must be whole lots,', mw, wholeMw, wholeMw);
      }
    }
    const sharesMw = providers.map((provider) => {
      const shareMw = schedule[provider]!.reserveMw![key]![t]!;
      inspection.limitsOf(provider)('reserveShares', t, `its share of "${key}" in MW`, shareMw, 0, Infinity);
      return shareMw;
    });
    within(
      'reserveShares',
      t,
      "the sum of its providers' shares in MW",
      sharesMw.reduce((sum, each) => sum + each, 0),
      mw,
      mw,
    );
    inspection.book(key, 'reserveIncome', -valueAt(product.price, t) * mw * hours);
  });
}

/** The offers and the grid's room for them. Each provider and place checks its own. An island has no room. */
export function checkReserveProducts(products: CaseReserveProduct[], inspection: Inspection): void {
  for (const product of products) checkProduct(product, inspection);
  const {
    caseFile: { grid },
    schedule,
  } = inspection;
  const providers = [...new Set(products.flatMap((product) => product.providers))];
  for (let t = 0; providers.length > 0 && t < inspection.caseFile.periods; t++) {
    const importMw = schedule[GRID_KEY]?.powerMw![t] ?? 0;
    const [upMw, downMw] = [valueAt(grid?.exportLimitMw, t) + importMw, valueAt(grid?.importLimitMw, t) - importMw];
    checkHeadroom(inspection, GRID_KEY, t, upMw, downMw, providers);
  }
}
