export { definitionOf, feedSchema, sourceOf } from './definition.js';
export { backfillFeed, deleteFeed, fetchFeedNow, listFetches, setFeed, setFeedEnabled, storeFeed } from './feeds.js';
export { freshnessShape, setFreshness, storeFreshness, watchFreshness } from './freshness.js';
export { everyMinutesOf } from './schedule.js';
export { BIDDING_ZONES } from './sources/entsoe.js';
export { USUAL_VARIABLES } from './sources/open-meteo.js';
export { fetchFeeds } from './worker.js';
