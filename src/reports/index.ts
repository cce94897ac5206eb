export { downloadAudit } from './audit.js';
export { downloadBids } from './bids.js';
export { downloadComparison } from './comparison.js';
export type { Download, Downloader } from './download.js';
export { textField } from './inputs.js';
export { downloadSchedule } from './schedule.js';
export { downloadSeries } from './series.js';
export { downloadStudy } from './study.js';
