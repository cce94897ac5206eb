import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const server = useServer({ worker: false });

const gas = (fields) => ({ gasUnits: [{ key: 'gas', ...fields }] });

/** A fork with one edit of its own, whose parent has then had one edit too. */
async function diverged(forkEdit, parentEdit) {
  const plan = await newPortfolio(server);
  await plan.mutate('scenario-fork', { key: 'fork', ...forkEdit });
  await plan.update(1, {}, parentEdit);
  return {
    ...plan,
    merge: (input = {}) => plan.mutate('scenario-merge', { scenario: 'fork', expectedVersion: 1, ...input }),
    pending: async () => (await plan.read('scenario-pending-merge', { scenario: 'fork' })).pendingMerge,
    gas: async () => (await plan.head('assets { gasUnits { minMw maxMw linearCost } }', 'fork')).assets.gasUnits[0],
  };
}

test('changes to different fields of one asset are both kept', async () => {
  const plan = await diverged(
    { assets: gas({ maxMw: 6 }) },
    { assets: gas({ linearCost: 90 }), removeAssets: ['battery'] },
  );

  const { version } = await plan.merge();

  expect(version.changes.map(({ key, change }) => [key, change])).toEqual([
    ['battery', 'REMOVED'],
    ['gas', 'CHANGED'],
  ]);
  expect(await plan.gas()).toEqual({ minMw: 1, maxMw: 6, linearCost: 90 });
  expect(await plan.pending()).toBeNull();
});

test('conflicts are listed by field, and a resolved one does not come back', async () => {
  const plan = await diverged(
    { assets: gas({ maxMw: 6, linearCost: 80 }) },
    { assets: gas({ maxMw: 7, linearCost: 90 }) },
  );

  expect((await plan.pending()).conflicts).toEqual([
    { asset: 'gas', field: 'maxMw', base: 5, fork: 6, parent: 7 },
    { asset: 'gas', field: 'linearCost', base: 70, fork: 80, parent: 90 },
  ]);
  const keepSize = { asset: 'gas', field: 'maxMw', keep: 'FORK' };
  expect((await plan.merge({ resolutions: [keepSize] })).userErrors).toMatchObject([
    { code: 'MERGE_CONFLICT', field: 'gas.linearCost' },
  ]);

  await plan.merge({ resolutions: [keepSize, { asset: 'gas', field: 'linearCost', keep: 'PARENT' }] });
  await plan.update(2, gas({ minMw: 2 }));
  await plan.merge({ expectedVersion: 2 });

  expect(await plan.gas()).toEqual({ minMw: 2, maxMw: 6, linearCost: 90 });
});

test('an asset that one side changed and the other removed is a conflict', async () => {
  const plan = await diverged({ assets: gas({ maxMw: 6 }) }, { removeAssets: ['gas'] });

  expect((await plan.pending()).conflicts).toMatchObject([{ asset: 'gas', field: null, parent: null }]);
  await plan.merge({ resolutions: [{ asset: 'gas', keep: 'PARENT' }] });
  expect(await plan.gas()).toBeUndefined();
});

test('two sound edits that make an impossible asset together are refused', async () => {
  const plan = await diverged({ assets: gas({ minMw: 4 }) }, { assets: gas({ maxMw: 3 }) });

  expect((await plan.merge()).userErrors[0].message).toMatch(/"gas".*4 is above maxMw 3/);
});

test('a reverted merge can be taken up again', async () => {
  const plan = await diverged({}, { assets: gas({ maxMw: 7 }) });
  await plan.merge();

  await plan.mutate('scenario-revert', { scenario: 'fork', expectedVersion: 2, version: 1 });

  expect((await plan.pending()).changes).toEqual([
    { key: 'gas', change: 'CHANGED', fields: [{ field: 'maxMw', before: 5, after: 7 }] },
  ]);
});
