// npm run bench:operations -- [strategies] [speed] [--quick] [--seed N] [--shared PATH]
import { speed } from './operations/speed.js';
import { strategies } from './operations/strategies.js';
import { runSections } from './support/sections.js';

await runSections({ strategies, speed });
