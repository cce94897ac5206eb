import { max, median } from 'simple-statistics';
import { SEARCH_METHODS } from '../../dist/dispatch/search/index.js';
import { fixed, printTable } from './support.js';
import { ALONE, trials } from './trials.js';

/** One of each kind of difficulty. The methods were tuned on other days and plants. */
const CASES = ['day-spring', 'day-negative-prices', 'commit-ten-units', 'book-valve-point-13'];

/** The paper's Tables 2 and 3. It has no target but that every schedule passes the verifier. */
export async function methods(options) {
  const middle = (runs, read, digits) => fixed(median(runs.map(read)), digits);
  const gaps = (runs) => `${middle(runs, (run) => run.gap, 3)} (${fixed(max(runs.map((run) => run.gap)), 3)})`;
  const seconds = (runs) => middle(runs, (run) => run.cpuMs / 1000, 2);
  for (const name of options.quick ? CASES.slice(0, 1) : CASES) {
    const rows = [];
    for (const method of SEARCH_METHODS) {
      const [alone, polished] = [await trials(options, name, method, ALONE), await trials(options, name, method)];
      const curtailed = (kind) => middle(alone, (run) => 100 * run.curtailment[kind].rate, 2);
      rows.push({
        Method: method,
        Cost: middle(alone, (run) => run.totalCost, 2),
        'Gap %': gaps(alone),
        'Wind, PV curtailed %': `${curtailed('wind')}, ${curtailed('pv')}`,
        'Best at generation': `${middle(alone, (run) => run.bestIteration, 0)} of ${alone[0].iterations}`,
        'CPU s': seconds(alone),
        'Polished: gap %': gaps(polished),
        'Polished: CPU s': seconds(polished),
      });
    }
    printTable(`${name}: median over the seeds (worst), without the polish unless it says otherwise`, rows);
  }
  return true;
}
