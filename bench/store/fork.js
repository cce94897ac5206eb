import { mutate } from '../../test/support/mutate.js';
import { timed, withStore } from './support.js';

const ASSETS = 1000;

export function fork() {
  return withStore(async ({ client, sql }) => {
    const gasUnits = Array.from({ length: ASSETS }, (_, index) => ({
      key: `gas-${index}`,
      minMw: 0,
      maxMw: 1 + index,
    }));
    await mutate(client, 'portfolioCreate', { key: 'fleet', timeZone: 'UTC', currency: 'EUR', assets: { gasUnits } });
    const countAssets = async () => (await sql('SELECT count(*)::int FROM "AssetRevision"'))[0].count;
    const before = await countAssets();
    const forkMs = await timed(() =>
      mutate(client, 'scenarioFork', { portfolio: 'fleet', scenario: 'base', key: 'copy' }),
    );
    const copied = (await countAssets()) - before;
    console.log(`Forking ${before} assets took ${forkMs.toFixed(0)} ms and stored ${copied} assets (target: none).`);
    return before === ASSETS && copied === 0;
  });
}
