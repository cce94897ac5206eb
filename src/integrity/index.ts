export { auditEventsWhere, listAuditEvents, type AuditFilter } from './audit-log.js';
export type { Finding } from './findings.js';
export { verifyAudit } from './verification.js';
