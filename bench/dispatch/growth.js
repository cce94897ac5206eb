import { ASSET_LISTS, hasSchedule, perPeriodArray } from '../../dist/dispatch/index.js';
import { fixed, printTable, readCase, timedSolve } from './support.js';

const SHARES = [0.03, 0.1, 0.3, 1];

/** The first assets of each kind, their links cut to the plants that are left, and the same share of the grid. */
function partOf(fleet, share) {
  const scaled = (value, factor) => Array.from(perPeriodArray(value, fleet.periods), (mw) => mw * factor);
  const part = { ...fleet };
  for (const list of ASSET_LISTS) part[list] = fleet[list].slice(0, Math.round(share * fleet[list].length));
  const behind = ({ windFarms, pvPlants }, { key }) =>
    [...windFarms, ...pvPlants].filter((plant) => plant.hvdcLink === key).length;
  part.hvdcLinks = fleet.hvdcLinks
    .filter((link) => behind(part, link) > 0)
    .map((link) => ({ ...link, capacityMw: scaled(link.capacityMw, behind(part, link) / behind(fleet, link)) }));
  const { importLimitMw, exportLimitMw } = fleet.grid;
  part.grid = {
    ...fleet.grid,
    importLimitMw: scaled(importLimitMw, share),
    exportLimitMw: scaled(exportLimitMw, share),
  };
  return part;
}

export async function growth({ shared, seed, quick }) {
  const fleet = readCase(shared, 'fleet-1000');
  const rows = [];
  for (const share of quick ? SHARES.slice(0, 2) : SHARES) {
    const caseFile = partOf(fleet, share);
    const exact = await timedSolve(caseFile, { method: 'exact' });
    const pbil = await timedSolve(caseFile, { method: 'pbil', seed });
    if (!hasSchedule(exact) || !hasSchedule(pbil)) return false;
    rows.push({
      Assets: ASSET_LISTS.reduce((count, list) => count + caseFile[list].length, 0),
      'EXACT proven gap %': fixed(exact.gapPercent, 4),
      'EXACT CPU s': fixed(exact.cpuMs / 1000, 2),
      'PBIL proven gap %': fixed(pbil.gapPercent, 4),
      'PBIL evaluations': pbil.evaluations,
      'PBIL CPU s': fixed(pbil.cpuMs / 1000, 1),
    });
  }
  printTable('Parts of fleet-1000, 96 periods', rows);
  return true;
}
