// npm run bench:operations -- [strategies] [speed] [fleet] [reserve] [markets] [--size N] [--quick] [--seed N] [--shared PATH]
import { fleet } from './operations/fleet.js';
import { markets } from './operations/markets.js';
import { reserveValue } from './operations/reserve-value.js';
import { speed } from './operations/speed.js';
import { strategies } from './operations/strategies.js';
import { runSections } from './support/sections.js';

await runSections({ strategies, speed, fleet, reserve: reserveValue, markets });
