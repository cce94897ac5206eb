// Solves the case on standard input, and prints how long that took.
import { json } from 'node:stream/consumers';
import { solveCase } from '../../dist/dispatch/index.js';

const caseFile = await json(process.stdin);
const before = process.cpuUsage();
const { solveMs, totalCost, gap } = await solveCase(caseFile);
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ seconds: solveMs / 1000, cpuSeconds: (user + system) / 1e6, totalCost, gap }));
