// npm run bench:store -- [scale] [fork] [live] [plans] [--quick]
import { fork } from './store/fork.js';
import { live } from './store/live.js';
import { plans } from './store/plans.js';
import { scale } from './store/scale.js';
import { runSections } from './support/sections.js';

await runSections({ scale, fork, live, plans });
