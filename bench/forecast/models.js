import { HOUR_MS, MINUTE_MS } from '../../dist/core/time.js';
import { forecast, scoreForecasts, trainModel } from '../../dist/forecast/index.js';
import { average, GEFCOM_FILE, QUICK_SETTINGS, readData, round } from './support.js';

const KINDS = ['RNN', 'CNN', 'LSTM', 'IMPROVED_LSTM'];
const DAY_AHEAD = { leadHours: 12, horizonHours: 24 };

function tasksOf(shared) {
  const plant = readData(shared, 'data/xinjiang-pv/pv-2019.csv', 'Asia/Shanghai', { missing: [-99] });
  const { 'load(mw)': output, ...measured } = plant.columns;
  const pv = {
    data: {
      ...plant.axis,
      targets: [{ name: 'pv', kind: 'PV', capacity: 50, values: output }],
      past: Object.entries(measured).map(([name, values]) => ({ name, values })),
    },
    from: '2019-10-01T00:00+08:00',
  };
  const { axis, columns } = readData(shared, GEFCOM_FILE, 'UTC');
  const wind = {
    data: {
      ...axis,
      targets: [{ name: 'wind', kind: 'WIND', capacity: 1, values: columns.power_1 }],
      knownAhead: Object.keys(columns)
        .filter((name) => /^[uv]100_|^[uv]10_1$/.test(name))
        .map((name) => ({ name, values: columns[name] })),
    },
    from: '2013-09-01T01:00Z',
  };
  return {
    // A stride that shares no factor with a day visits every time of day.
    'Xinjiang PV, one step ahead': { ...pv, leadHours: 0, horizonHours: 0.25, stride: 17 },
    'Xinjiang PV, a day ahead': { ...pv, ...DAY_AHEAD },
    'GEFCom farm 1, a day ahead': { ...wind, ...DAY_AHEAD },
  };
}

async function evaluate({ data, from, leadHours, horizonHours, stride }, settings, seed, limit) {
  const [target] = data.targets;
  const stepMs = data.stepMinutes * MINUTE_MS;
  const [first, lead, periods] = [Date.parse(from) - data.startMs, leadHours * HOUR_MS, horizonHours * HOUR_MS].map(
    (ms) => ms / stepMs,
  );
  const history = { ...data, targets: [{ ...target, values: target.values.subarray(0, first - lead) }] };
  const { model } = await trainModel({ data: history, leadHours, horizonHours, settings, seed });
  const outcomes = [];
  for (
    let start = first;
    start + periods <= target.values.length && outcomes.length < limit;
    start += stride ?? periods
  ) {
    const startMs = data.startMs + start * stepMs;
    const issued = await forecast({ model, data, issuedAtMs: startMs - lead * stepMs, startMs, periods });
    outcomes.push({ ...issued, forecast: issued.targets[0], actual: target.values.subarray(start) });
  }
  return scoreForecasts(outcomes, target);
}

function summary(runs) {
  const spread = (score, digits) => {
    const values = runs.map((scores) => scores[score]);
    return `${round(average(values), digits)} ±${round((Math.max(...values) - Math.min(...values)) / 2, digits)}`;
  };
  return { 'MAPE %': spread('mapePercent', 1), 'NRMSE %': spread('nrmsePercent', 2), 'R²': spread('r2', 3) };
}

/** The paper's Table 1: single networks, the mean over three seeds ± half their range, on the last three months. */
export async function models({ shared, quick, seed }) {
  let beatPersistence = true;
  for (const [title, task] of Object.entries(tasksOf(shared))) {
    const table = {};
    for (const model of KINDS) {
      const runs = [];
      for (const offset of quick ? [0] : [0, 1, 2]) {
        runs.push(
          await evaluate(
            task,
            { ...(quick && QUICK_SETTINGS), model, ensembleSize: 1 },
            seed + offset,
            quick ? 5 : Infinity,
          ),
        );
      }
      table.persistence = summary([runs[0].persistence]);
      table[model] = summary(runs.map((scores) => scores.model));
      if (model === 'IMPROVED_LSTM') beatPersistence &&= !runs.some((scores) => scores.losesToBaseline);
    }
    console.log(title);
    console.table(table);
  }
  return quick || beatPersistence;
}
