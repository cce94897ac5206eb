export { forecastProfiles, type ProfileForecastResult } from './profiles.js';
export { forecastUsesOf, type ProfileUse } from './subject.js';
