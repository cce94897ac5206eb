import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../dist/core/random.js';
import { DISPATCH_METHODS, parseCase } from '../../dist/dispatch/index.js';
import { fixed, gapPercent, printTable, timedSolve } from './support.js';

const TARGET = { trap: 1e-4, exact: 0.01, pbil: 0.5, sites: 0.1, homes: 0.5, growth: 15 };

/** Synthetic: each site has PV, a battery and a load, and limits that bind at noon and in the evening. */
export function sitesCase(sites, { seed = 1, homesPerSite = 1, lowestPrice = 20 } = {}) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const day = (valueAt) => Array.from({ length: 96 }, (_, t) => Number(valueAt(t / 4).toFixed(6)));
  const bump = (hour, middle, width) => Math.exp(-(((hour - middle) / width) ** 2));
  const sellPrice = day((hour) => 70 + 70 * bump(hour, 19, 2) - (70 - lowestPrice) * bump(hour, 13, 3));
  const homes = Array.from({ length: sites * homesPerSite }, (_, k) => ({ k, site: `site-${k % sites}` }));
  const limitMw = 0.2 * homes.length;
  return parseCase({
    formatVersion: 1,
    name: `sites-${sites}`,
    currency: 'EUR',
    start: '2025-06-02T00:00:00+02:00',
    stepMinutes: 15,
    periods: 96,
    grid: { importLimitMw: limitMw, exportLimitMw: limitMw, buyPrice: sellPrice.map((each) => each + 25), sellPrice },
    sites: homes.slice(0, sites).map(({ site }) => ({
      key: site,
      importLimitMw: homesPerSite * between(0.2, 0.3),
      exportLimitMw: homesPerSite * between(0.1, 0.3),
    })),
    loads: homes.map(({ k, site }) => {
      const demandMw = day((hour) => between(0.04, 0.08) + 0.1 * bump(hour, 19, 2));
      return { key: `load-${k}`, site, demandMw };
    }),
    pvPlants: homes.map(({ k, site }) => {
      const capacityMw = between(0.3, 0.7);
      const availableMw = day((hour) => capacityMw * between(0.8, 1) * Math.max(0, bump(hour, 13, 4) - 0.05));
      return { key: `pv-${k}`, site, capacityMw, availableMw };
    }),
    storageUnits: homes.map(({ k, site }) => ({
      key: `battery-${k}`,
      site,
      capacityMwh: between(0.3, 0.9),
      maxChargeMw: between(0.15, 0.3),
      maxDischargeMw: between(0.15, 0.3),
      chargeEfficiency: between(0.92, 0.97),
      dischargeEfficiency: between(0.92, 0.97),
      initialSoc: between(0.2, 0.6),
      chargeCost: 2,
      dischargeCost: 2,
    })),
  });
}

async function knownAnswers({ shared, seed }, read) {
  const expected = JSON.parse(readFileSync(join(shared, 'cases', 'richer', 'expected.json'), 'utf8'));
  const rows = [];
  let met = true;
  for (const name of Object.keys(expected).filter((each) => /^(trap|assets|places)-/.test(each))) {
    const isTrap = name.startsWith('trap');
    const row = { Case: name, 'Best known': expected[name].bestKnown, 'Worst other method %': '' };
    let worst = 0;
    for (const method of isTrap ? DISPATCH_METHODS : ['exact', 'pbil']) {
      const result = await timedSolve(read(name), { method, seed });
      const gap = gapPercent(result.totalCost, expected[name].bestKnown);
      met &&= Math.abs(gap) <= (isTrap ? TARGET.trap : TARGET[method]);
      if (!TARGET[method]) row['Worst other method %'] = fixed((worst = Math.max(worst, Math.abs(gap))), 4);
      else row[`${method} %, CPU s, wall s`] = [gap, result.cpuMs / 1000, result.wallMs / 1000].map((x) => fixed(x, 3));
    }
    rows.push(row);
  }
  printTable('Richer plants against their known answers', rows);
  return met;
}

export async function places(options) {
  const { shared, seed, quick } = options;
  const read = (name) =>
    parseCase(JSON.parse(readFileSync(join(shared, 'cases', 'richer', 'inputs', `${name}.json`), 'utf8')));
  let met = await knownAnswers(options, read);
  const size = quick ? 100 : 1000;
  const cases = [
    [`${size / 10} sites`, () => sitesCase(size / 10, { seed }), TARGET.sites],
    [`${size} sites`, () => sitesCase(size, { seed }), TARGET.sites],
    [`${size} sites, negative prices`, () => sitesCase(size, { seed, lowestPrice: -150 }), TARGET.homes],
    [`10 sites of ${size / 10} homes`, () => sitesCase(10, { seed, homesPerSite: size / 10 }), TARGET.sites],
    ...(quick ? [] : [['homes-1000', () => read('homes-1000'), TARGET.homes]]),
  ];
  const rows = [];
  const cpuMs = [];
  for (const [name, make, target] of cases) {
    const result = await timedSolve(make(), { method: 'exact' });
    met &&= result.gapPercent <= target;
    cpuMs.push(result.cpuMs);
    rows.push({
      Case: name,
      'Proven gap %': fixed(result.gapPercent ?? Infinity, 4),
      'CPU s': fixed(result.cpuMs / 1000, 2),
      'Wall s': fixed(result.wallMs / 1000, 2),
      'Times the first': fixed(result.cpuMs / cpuMs[0], 1),
    });
  }
  printTable('Sites with PV, a battery and a load each, 96 periods, by EXACT', rows);
  return met && cpuMs[1] <= TARGET.growth * cpuMs[0];
}
