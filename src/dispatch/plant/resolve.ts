import { ASSET_LISTS } from '../assets/kinds.js';
import { join, partsOf, type ResolvedCase } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { Timeline } from '../parts/horizon.js';
import { resolvePlaces } from './places.js';

/** A case that was stored before a kind existed has no list for it. */
const NO_ASSETS = Object.fromEntries(ASSET_LISTS.map((list) => [list, []]));

/** Resolves the case's own numbers; its trajectories are not looked at. */
export function resolveCase(caseFile: CaseFile): ResolvedCase {
  const timeline = new Timeline(caseFile);
  const { periods, stepHours } = timeline;
  const whole = { ...NO_ASSETS, ...caseFile, ...resolvePlaces(caseFile, timeline) };
  const assets = join(partsOf('physics').map((physics) => physics.resolve(whole, timeline)));
  return { periods, stepHours, ...assets };
}
