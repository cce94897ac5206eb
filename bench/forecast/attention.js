import { randomNormal, seededRandom } from '../../dist/core/random.js';
import { HOUR_MS } from '../../dist/core/time.js';
import { forecast, scoreForecasts, trainModel } from '../../dist/forecast/index.js';
import { average, GEFCOM_FILE, inputsOf, QUICK_SETTINGS, readData, round } from './support.js';

const [FROM_MS, HOURS] = [Date.parse('2013-06-01T01:00Z'), 92 * 24];
const LEVELS = Array.from({ length: 19 }, (_, at) => (at + 1) / 20);
const IRRELEVANT_INPUTS = 40;
const SEEDS = 5;

/** Synthetic inputs that drift as weather does, and say nothing. */
function irrelevantInputs(length) {
  const random = seededRandom(1);
  return Array.from({ length: IRRELEVANT_INPUTS }, (_, at) => {
    let value = 0;
    return {
      name: `noise ${at}`,
      values: Float64Array.from({ length }, () => (value = 0.95 * value + randomNormal(random))),
    };
  });
}

/** Pinball loss of single small networks on GEFCom's farm 1, June to August 2013, for each of five seeds. */
export async function attention({ shared, quick, seed }) {
  const { axis, columns } = readData(shared, GEFCOM_FILE, 'UTC');
  const first = (FROM_MS - axis.startMs) / HOUR_MS;
  const target = { name: 'farm', kind: 'WIND', capacity: 1, values: columns.power_1.subarray(0, first) };
  const weather = inputsOf(
    columns,
    Object.keys(columns).filter((name) => /^[uv]100_|^[uv]10_1$/.test(name)),
  );
  const rows = [];
  for (const extra of [[], irrelevantInputs(columns.power_1.length)]) {
    const data = { ...axis, targets: [target], knownAhead: [...weather, ...extra] };
    for (const kind of ['LSTM', 'IMPROVED_LSTM']) {
      const losses = [];
      for (let offset = 0; offset < (quick ? 1 : SEEDS); offset++) {
        const settings = { units: 16, epochs: 12, ensembleSize: 1, ...(quick && QUICK_SETTINGS), model: kind };
        const { model } = await trainModel({ data, leadHours: 0, horizonHours: HOURS, settings, seed: seed + offset });
        const issued = await forecast({
          model,
          data,
          issuedAtMs: FROM_MS,
          startMs: FROM_MS,
          periods: HOURS,
          quantiles: LEVELS,
          review: false,
        });
        const outcome = { ...issued, forecast: issued.targets[0], actual: columns.power_1.subarray(first) };
        losses.push(scoreForecasts([outcome], target).model.pinballLoss);
      }
      rows.push({
        irrelevantInputs: extra.length,
        kind,
        pinball: round(average(losses), 5),
        bySeed: losses.map((loss) => loss.toFixed(4)).join(' '),
      });
    }
  }
  console.table(rows);
  return true;
}
