export { applyAssetChanges, assetChangesShape, type AssetChanges } from './assets/changes.js';
export { diffAssets, fieldChanges, type AssetChange, type FieldChange } from './assets/diff.js';
export { assetEntries, isFields, NO_ASSETS, type AssetEntry, type Fields } from './assets/entries.js';
export { mergeAssets, type MergeConflict } from './assets/merge.js';
export {
  forecastSchema,
  deratingProblem,
  isProfile,
  profilesOf,
  seriesKeysOf,
  type Profile,
  type ProfileForecast,
  type SeriesProfile,
} from './assets/profile.js';
export { readAssets, readAssetsOfVersions, readEntries } from './assets/read.js';
export type { Assets } from './assets/schema.js';
export { unitMismatch } from './assets/units.js';
export { commitVersion } from './commit.js';
export { revertScenario, updateScenario } from './edits.js';
export {
  findPortfolio,
  findScenario,
  findVersion,
  readablePortfolio,
  readablePortfolios,
  type ScenarioInPortfolio,
  type ScenarioName,
} from './lookup.js';
export { mergeFromParent } from './merges.js';
export {
  addPortfolio,
  createPortfolio,
  DAY_STEPS_MINUTES,
  holidaysAt,
  listPortfolios,
  portfolioShape,
  updatePortfolio,
} from './portfolios.js';
export { checkReferences, missingSeriesKeys } from './references.js';
export {
  addScenario,
  createScenario,
  forkScenario,
  newScenarioShape,
  renameScenario,
  setScenarioArchived,
} from './scenarios.js';
export { newPortfolioWarnings, newVersionWarnings } from './spelling.js';
export { versionCheck, versionContent } from './version-hash.js';
export { DAY_MINUTES, valueByMinuteOfWeek, WEEK_MINUTES, WEEKDAYS } from './assets/weekly.js';
