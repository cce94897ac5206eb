// npm run bench:dispatch -- [expected] [methods] [ablation] [exact] [growth] [libraries] [places] [commitment] [released] [--quick] [--seed N] [--shared PATH]
import { ablation } from './dispatch/ablation.js';
import { commitment } from './dispatch/commitment.js';
import { exact } from './dispatch/exact.js';
import { expected } from './dispatch/expected.js';
import { growth } from './dispatch/growth.js';
import { libraries } from './dispatch/libraries.js';
import { methods } from './dispatch/methods.js';
import { places } from './dispatch/places.js';
import { released } from './dispatch/released.js';
import { runSections } from './support/sections.js';

await runSections({ exact, expected, methods, ablation, growth, libraries, places, commitment, released });
