import { fixed, printTable } from '../../dispatch/support.js';
import { batteryPlant } from './germany.js';
import { CURVES, meanOf, POINT, trade } from './trading.js';

const TARGET_PERCENT = 91;
/** The battery plans its day as if a deviation cost this, so that it delivers all it can and gains nothing by failing. */
const FORBIDDING_SPREAD = 1e4;

const deliveringAll = (actual) => ({
  redispatches: [{ period: 0, forecast: { ...actual, grid: { ...actual.grid, imbalanceSpread: FORBIDDING_SPREAD } } }],
});

/** The target is for unrounded curves, which is what a battery in a pool bids. Alone, it loses by the exchange's step. */
export async function battery({ seed }, market) {
  const plant = await batteryPlant(market);
  const rows = [];
  for (const [volumeStepMw, ways] of [
    [0, [POINT, CURVES]],
    [0.1, [POINT]],
  ]) {
    const planning = { trajectories: 30, bidding: { volumeStepMw }, seed };
    const settled = await trade(plant, market.days, { ways, settling: deliveringAll, ...planning });
    for (const [way, days] of Object.entries(settled)) {
      const [profit, hindsight] = ['realisedCost', 'hindsightCost'].map((name) => -meanOf(days, name));
      rows.push({ way, volumeStepMw, days, profit, hindsight, percent: (100 * profit) / hindsight });
    }
  }
  printTable(
    `A battery of 1 MW and 2 MWh, ${market.days.length} days from ${market.days[0].day}; EUR or MWh a day`,
    rows.map(({ way, volumeStepMw, days, profit, hindsight, percent }) => ({
      Strategy: way,
      'Volume step, MW': volumeStepMw || 'none',
      Profit: fixed(profit, 2),
      Hindsight: fixed(hindsight, 2),
      Share: `${fixed(percent, 1)}%`,
      Imbalance: fixed(meanOf(days, 'imbalanceMwh'), 3),
    })),
  );
  return rows.find(({ way }) => way === CURVES).percent >= TARGET_PERCENT;
}
