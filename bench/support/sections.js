import { parseArgs } from 'node:util';

/** Runs the sections named on the command line, or all. Each returns whether it met its targets. */
export async function runSections(sections) {
  const { values, positionals } = parseArgs({
    options: {
      cases: { type: 'string' },
      methods: { type: 'string' },
      cache: { type: 'string' },
      part: { type: 'string' },
      tuning: { type: 'boolean', default: false },
      quick: { type: 'boolean', default: false },
      release: { type: 'string' },
      seed: { type: 'string', default: '1' },
      size: { type: 'string' },
      shared: { type: 'string', default: '../shared' },
    },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !Object.hasOwn(sections, name));
  if (unknown) throw new Error(`There is no section "${unknown}"; choose from ${Object.keys(sections).join(', ')}.`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(sections)) {
    console.log(`\n## ${name}`);
    const met = await sections[name]({ ...values, seed: Number(values.seed) });
    console.log(met ? 'Targets met.' : 'Targets MISSED.');
    if (!met) process.exitCode = 1;
  }
}
