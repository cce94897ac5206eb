import { readFileSync } from 'node:fs';
import { forecast } from '../../src/forecast/index.js';
import { dayAhead, TINY, train, windData, windFarm } from './synthetic.js';

// Models of format 1 with synthetic data and what they forecast when they were stored. Never regenerate this file:
// it stands for the models in users' databases.
const stored = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8'));

const requestFor = ({ description, weights }) => ({
  ...stored.request,
  model: { description, weights: Buffer.from(weights, 'base64') },
});

test.each(stored.models)('a stored $description.kind still gives its forecast', async (model) => {
  const { targets } = await forecast(requestFor(model));
  expect(targets.map(({ mean, quantiles }) => [...mean, ...quantiles[0].values])).toEqual(
    model.expected.map((values) => values.map((value) => expect.closeTo(value, 1))),
  );
});

test('a model from a later release, or with weights cut short, is refused', async () => {
  const [{ description, weights }] = stored.models;
  await expect(forecast(requestFor({ description: { ...description, formatVersion: 3 }, weights }))).rejects.toThrow(
    /newer release/,
  );
  await expect(forecast(requestFor({ description, weights: weights.slice(16) }))).rejects.toThrow(/weights do not fit/);
});

test('a seed gives one model, whose description and report survive JSON', async () => {
  const data = windData(windFarm(12));
  const { model, report } = await train(data, 10);
  expect((await train(data, 10)).model).toEqual(model);
  expect((await train(data, 10, TINY, { seed: 2 })).model.weights).not.toEqual(model.weights);
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  const reloaded = { description: JSON.parse(JSON.stringify(model.description)), weights: Buffer.from(model.weights) };
  expect(await dayAhead(reloaded, data, 11)).toEqual(await dayAhead(model, data, 11));
});
