export { forecastProfiles, type ProfileForecastResult } from './profiles.js';
export { forecastUsesOf, targetKindOf, type ProfileUse } from './subject.js';
