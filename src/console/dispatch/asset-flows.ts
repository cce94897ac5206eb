import { COLORS } from '../charts/colors.js';
import type { Trace } from '../charts/plot.js';
import type { Plan } from './result-query.js';

type Schedule = Plan['schedule'];

interface Flows {
  traces: Trace[];
  suppliedMw?: number[];
  drawnMw?: number[];
  curtailedMw?: number[];
}

const trace = (name: string, color: string, values: number[], shape: Trace['shape'] = 'bar'): Trace => ({
  name,
  color,
  values,
  shape,
});
const negated = (values: number[]) => values.map((value) => -value);
const positive = (values: number[]) => values.map((value) => Math.max(value, 0));

/** What each asset gives to the plant and takes from it, and how that is drawn, by the asset's key. */
export function flowsByAsset(schedule: Schedule): Map<string, Flows> {
  const flows = new Map<string, Flows>();
  if (schedule.grid) {
    const [suppliedMw, drawnMw] = [positive(schedule.grid.powerMw), positive(negated(schedule.grid.powerMw))];
    flows.set('grid', {
      suppliedMw,
      drawnMw,
      traces: [trace('Import', COLORS.grid, suppliedMw), trace('Export', COLORS.export, negated(drawnMw))],
    });
  }
  for (const { key, demandMw } of schedule.loads) {
    flows.set(key, { drawnMw: demandMw, traces: [trace('Demand', COLORS.load, demandMw, 'step')] });
  }
  for (const { key, powerMw } of schedule.gasUnits) {
    flows.set(key, { suppliedMw: powerMw, traces: [trace('Output', COLORS.gas, powerMw)] });
  }
  for (const [plants, color] of [
    [schedule.windFarms, COLORS.wind],
    [schedule.pvPlants, COLORS.pv],
  ] as const) {
    for (const { key, powerMw, curtailedMw } of plants) {
      const traces = [trace('Output', color, powerMw), trace('Curtailed', color, curtailedMw, 'hatched')];
      flows.set(key, { suppliedMw: powerMw, curtailedMw, traces });
    }
  }
  for (const { key, sentMw, deliveredMw, capacityMw } of schedule.hvdcLinks) {
    const traces = [trace('Sent', COLORS.link, sentMw), trace('Capacity', COLORS.load, capacityMw, 'step')];
    flows.set(key, { drawnMw: sentMw.map((mw, period) => mw - deliveredMw[period]!), traces });
  }
  for (const { key, chargeMw, dischargeMw } of schedule.storageUnits) {
    const traces = [trace('Discharge', COLORS.storage, dischargeMw), trace('Charge', COLORS.charge, negated(chargeMw))];
    flows.set(key, { suppliedMw: dischargeMw, drawnMw: chargeMw, traces });
  }
  for (const { key, interruptedMw } of schedule.interruptibleLoads) {
    flows.set(key, { suppliedMw: interruptedMw, traces: [trace('Interrupted', COLORS.interruption, interruptedMw)] });
  }
  return flows;
}
