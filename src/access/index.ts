export { contextFor, trustedActor, type Actor, type Context } from './context.js';
export { createKeyLookup, type AuditHead, type LookUpKey, type StoredKey } from './key-lookup.js';
export {
  authorize,
  isPermitted,
  isPermittedAnywhere,
  lacksRole,
  permittedPortfolios,
  type Permission,
} from './permissions.js';
