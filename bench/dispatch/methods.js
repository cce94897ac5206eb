import { max, median } from 'simple-statistics';
import { SEARCH_METHODS } from '../../dist/dispatch/search/index.js';
import { fixed, printTable } from './support.js';
import { trials } from './trials.js';

/** One of each kind of difficulty. The methods were tuned on other days and plants. */
const CASES = ['day-spring', 'day-negative-prices', 'commit-ten-units', 'book-valve-point-13'];

/** The paper's Tables 2 and 3. It has no target but that every schedule passes the verifier. */
export function methods(options) {
  for (const name of options.quick ? CASES.slice(0, 1) : CASES) {
    const rows = SEARCH_METHODS.map((method) => {
      const runs = trials(options, name, method);
      const middle = (read, digits) => fixed(median(runs.map(read)), digits);
      const spread = (read) => `${middle(read, 3)} (${fixed(max(runs.map(read)), 3)})`;
      const curtailed = (kind) => middle(({ alone }) => 100 * alone.curtailment[kind].rate, 2);
      return {
        Method: method,
        Cost: middle(({ alone }) => alone.cost, 2),
        'Gap %': spread(({ alone }) => alone.gap),
        'Wind, PV curtailed %': `${curtailed('wind')}, ${curtailed('pv')}`,
        'Best at generation': `${middle((run) => run.bestGeneration, 0)} of ${runs[0].generations}`,
        'CPU s': middle(({ alone }) => alone.cpuMs / 1000, 2),
        'Polished: gap %': spread(({ polished }) => polished.gap),
        'Polished: CPU s': middle(({ polished }) => polished.cpuMs / 1000, 2),
      };
    });
    printTable(`${name}: median over the seeds (worst), before the polish unless it says otherwise`, rows);
  }
  return true;
}
