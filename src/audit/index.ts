export { chainHash, eventDigest, eventHash, GENESIS_HASH } from './chain.js';
export type { ContentCheck } from './content-check.js';
export { cachedForGood, cachedUntilNextEvent, createReadCache, readThroughCache } from './read-cache.js';
export { latestEvent, recordEvent, recordEvents, sequenceAt, type Change } from './record.js';
export { inStagedTransaction, inWriteTransaction, isInWriteTransaction } from './transaction.js';
