import { versionCheck } from '../portfolios/index.js';
import type { ContentCheck } from './content-check.js';

/** Every kind of immutable record in the store. */
export const CONTENT_CHECKS: readonly ContentCheck[] = [versionCheck];
