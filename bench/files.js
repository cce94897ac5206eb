// npm run bench:files -- [samples] [command] [server] [refusals] [workbook] [--quick] [--shared PATH]
import { command, server } from './files/imports.js';
import { refusals } from './files/refusals.js';
import { samples } from './files/samples.js';
import { workbook } from './files/workbook.js';
import { runSections } from './support/sections.js';

await runSections({ samples, command, server, refusals, workbook });
