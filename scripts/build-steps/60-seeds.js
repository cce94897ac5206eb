import { isStale, writeAtomically } from '../files.js';

const HISTORY = 'seeds/synthetic-history.csv';
const SEED = 1;

export async function build() {
  if (!isStale(HISTORY, ['seeds/synthetic-history.js'])) return;
  const { syntheticHistoryCsv } = await import('../../seeds/synthetic-history.js');
  writeAtomically(HISTORY, syntheticHistoryCsv(SEED));
}
