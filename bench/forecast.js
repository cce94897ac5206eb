// npm run bench:forecast -- [prices] [smard] [solar] [gefcom] [heftcom] [change] [attention] [models] [memory] [speed] [--quick] [--seed N] [--shared PATH]
import { attention } from './forecast/attention.js';
import { change } from './forecast/change.js';
import { gefcom, solar } from './forecast/gefcom.js';
import { heftcom } from './forecast/heftcom.js';
import { memory } from './forecast/memory.js';
import { models } from './forecast/models.js';
import { prices } from './forecast/prices.js';
import { smard } from './forecast/smard.js';
import { speed } from './forecast/speed.js';
import { runSections } from './support/sections.js';

await runSections({ prices, smard, solar, gefcom, heftcom, change, attention, models, memory, speed });
