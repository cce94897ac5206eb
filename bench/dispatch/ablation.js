import { mean, sampleStandardDeviation } from 'simple-statistics';
import { fixed, printTable } from './support.js';
import { ALONE, trials } from './trials.js';

const CASES = ['day-spring', 'book-valve-point-13'];

const VARIANTS = {
  'Improved PBIL': {},
  'Without α₂': { bestLearningRate: 0 },
  'Without elite retention': { eliteRetention: false },
  'Without adaptive mutation': { adaptiveMutation: false },
};

export async function ablation(options) {
  const rows = [];
  for (const [variant, settings] of Object.entries(VARIANTS)) {
    const row = { Variant: variant };
    for (const name of CASES) {
      const gaps = (await trials(options, name, 'pbil', { ...settings, ...ALONE })).map(({ gap }) => gap);
      row[name] = `${fixed(mean(gaps), 3)} ± ${fixed(sampleStandardDeviation(gaps) / Math.sqrt(gaps.length), 3)}`;
    }
    rows.push(row);
  }
  printTable('Gap % without the polish: mean ± its standard error', rows);
  return true;
}
