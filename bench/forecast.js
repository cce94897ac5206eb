// npm run bench:forecast -- [gefcom] [smard] [models] [memory] [speed] [--quick] [--seed N] [--shared PATH]
import { gefcom } from './forecast/gefcom.js';
import { memory } from './forecast/memory.js';
import { models } from './forecast/models.js';
import { smard } from './forecast/smard.js';
import { speed } from './forecast/speed.js';
import { runSections } from './support/sections.js';

await runSections({ gefcom, smard, models, memory, speed });
