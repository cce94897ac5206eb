import type { Ops } from '../ops.js';
import { dense } from './dense.js';
import { pinball } from './pinball.js';
import { recurrent } from './recurrent.js';
import { selfAttention } from './self-attention.js';

/** For the WASM backend only: each op is one entry on the tape, however long the sequence. */
export const fusedOps: Ops = { dense, recurrent, selfAttention, pinball };
