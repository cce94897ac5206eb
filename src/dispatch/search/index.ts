export { hasRipples } from './polish.js';
export { SEARCH_GAP_PERCENT, searchSchedule, type SearchResult } from './search.js';
export { SEARCH_METHODS, searchSettingsSchema, type SearchMethod, type SearchSettings } from './methods/settings.js';
