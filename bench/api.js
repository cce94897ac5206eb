// npm run bench:api -- [reads] [workers] [start] [--quick]
import { reads } from './api/reads.js';
import { start } from './api/start.js';
import { workers } from './api/workers.js';
import { runSections } from './support/sections.js';

await runSections({ reads, workers, start });
