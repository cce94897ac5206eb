// npm run bench:faults -- [chaos] [takeover] [--quick] [--seed N]
import { chaos } from './faults/chaos.js';
import { takeover } from './faults/takeover.js';
import { runSections } from './support/sections.js';

await runSections({ chaos, takeover });
