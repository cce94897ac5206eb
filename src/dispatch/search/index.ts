export { defaultEvaluations } from './budget.js';
export { searchSchedule, type SearchOptions, type SearchResult } from './search.js';
export { SEARCH_METHODS, searchSettingsSchema, type SearchMethod, type SearchSettings } from './settings.js';
