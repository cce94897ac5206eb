// Fails where folders import one another, however indirectly. A folder's own files count apart from its sub-folders.
// Reads `depcruise --output-type json` from standard input, whose own folder rule does not tell those two apart.
import { posix } from 'node:path';
import { json } from 'node:stream/consumers';

const isOurs = (path) => path.startsWith('src/') && !path.includes('/generated/');

/** The two folders, side by side in one parent, that an import leads from and to. */
function sides(from, to) {
  const [a, b] = [from, to].map((path) => `${posix.dirname(path)}/.`.split('/'));
  const depth = a.findIndex((name, place) => name !== b[place]);
  return depth === -1 ? [] : [a, b].map((names) => names.slice(0, depth + 1).join('/'));
}

const { modules } = await json(process.stdin);
const imports = new Map();
for (const { source, dependencies } of modules.filter((module) => isOurs(module.source))) {
  for (const { resolved } of dependencies.filter((dependency) => isOurs(dependency.resolved))) {
    const [from, to] = sides(source, resolved);
    if (from) imports.set(from, (imports.get(from) ?? new Map()).set(to, `${source} imports ${resolved}`));
  }
}

function reaches(start, goal) {
  const reached = new Set([start]);
  for (const folder of reached) for (const next of imports.get(folder)?.keys() ?? []) reached.add(next);
  return reached.has(goal);
}

for (const [from, targets] of imports) {
  for (const [to, example] of targets) {
    if (!reaches(to, from)) continue;
    console.error(`${from} → ${to} is part of a cycle: ${example}`);
    process.exitCode = 1;
  }
}
