import { mean, sampleStandardDeviation } from 'simple-statistics';
import { fixed, printTable } from './support.js';
import { trials } from './trials.js';

const CASES = ['day-spring', 'book-valve-point-13'];

const VARIANTS = {
  'Improved PBIL': {},
  'Without α₂': { bestLearningRate: 0 },
  'Without elite retention': { eliteRetention: false },
  'Without adaptive mutation': { adaptiveMutation: false },
};

/** What a method gets of a day's default budget before the polish. */
const EVALUATIONS = 15_000;

export function ablation(options) {
  const rows = Object.entries(VARIANTS).map(([variant, settings]) => {
    const cells = CASES.map((name) => {
      const runs = trials(options, name, 'pbil', { ...settings, polish: false, evaluations: EVALUATIONS });
      const gaps = runs.map(({ alone }) => alone.gap);
      return [name, `${fixed(mean(gaps), 3)} ± ${fixed(sampleStandardDeviation(gaps) / Math.sqrt(gaps.length), 3)}`];
    });
    return { Variant: variant, ...Object.fromEntries(cells) };
  });
  printTable('Gap % without the polish: mean ± its standard error', rows);
  return true;
}
