// npm run bench:store -- [scale] [fork] [--quick]
import { fork } from './store/fork.js';
import { scale } from './store/scale.js';
import { runSections } from './support/sections.js';

await runSections({ scale, fork });
