import { DAY_MS, MINUTE_MS } from '../../dist/core/time.js';
import { forecast, trainModel } from '../../dist/forecast/index.js';
import { average, GEFCOM_FILE, inputsOf, QUICK_SETTINGS, readData, readSmard, round } from './support.js';

const DAYS = 90;
const CHANGE_DAYS = [10, 35, 60];
const FOLLOWED_DAYS = 21;
const FACTOR = 2 / 3;

function casesOf(shared) {
  const [smard, farms] = [readSmard(shared), readData(shared, GEFCOM_FILE, 'UTC')];
  const plants = readData(shared, 'data/gefcom2014-solar/three-plants.csv', 'UTC');
  const ofFirstSite = ({ columns }) => Object.keys(columns).filter((name) => /^(?!power).*_1$/.test(name));
  return [
    { ...farms, name: 'power_1', kind: 'WIND', inputs: ofFirstSite(farms), from: '2013-06-01T01:00Z' },
    { ...plants, name: 'power_1', kind: 'PV', inputs: ofFirstSite(plants), from: '2013-04-01T14:00Z' },
    { ...smard, name: 'offshore_mw', kind: 'WIND', vendor: 'offshore_da_forecast_mw', from: '2024-03-01T23:00Z' },
    { ...smard, name: 'pv_mw', kind: 'PV', from: '2024-03-01T23:00Z' },
    { ...smard, name: 'load_mw', kind: 'LOAD', from: '2024-03-01T23:00Z' },
  ];
}

/** Real series lose a third on a known day: how soon that is told, the bias afterwards, and alarms without a cause. */
export async function change({ shared, quick, seed }) {
  const rows = [];
  for (const { axis, columns, name, kind, inputs = [], vendor, from } of casesOf(shared)) {
    const perDay = DAY_MS / (axis.stepMinutes * MINUTE_MS);
    const first = ((Date.parse(from) - axis.startMs) / DAY_MS) * perDay;
    const dataOf = (values) => ({
      ...axis,
      targets: [{ name, kind, values, vendorForecast: columns[vendor] }],
      knownAhead: inputsOf(columns, inputs),
    });
    const settings = quick ? QUICK_SETTINGS : { ensembleSize: 1 };
    const { model } = await trainModel({
      data: dataOf(columns[name].subarray(0, Math.round(first) - perDay)),
      settings,
      seed,
    });
    const run = async (values, fromDay, days) => {
      const issued = [];
      for (let day = fromDay; day < fromDay + days; day++) {
        const startMs = Date.parse(from) + day * DAY_MS;
        const period = { issuedAtMs: startMs - DAY_MS / 2, startMs, periods: perDay };
        const [{ mean, review }] = (await forecast({ model, data: dataOf(values), ...period })).targets;
        const actual = values.subarray(Math.round(first) + day * perDay).subarray(0, perDay);
        issued.push({ ...review, forecast: average(mean), actual: average(actual.filter(Number.isFinite)) });
      }
      return issued;
    };
    const plain = await run(columns[name], 0, quick ? 2 : DAYS);
    const changed = [];
    for (const day of quick ? [0] : CHANGE_DAYS) {
      const lowered = columns[name].map((value, at) => (at < first + day * perDay ? value : FACTOR * value));
      changed.push(await run(lowered, day, FOLLOWED_DAYS));
    }
    const later = changed.flatMap((days) => days.slice(7)).filter(({ actual }) => !Number.isNaN(actual));
    rows.push({
      series: `${kind} ${name}`,
      daysToNotice: changed
        .map((days) => days.findIndex(({ levelChange }) => levelChange))
        .map((day) => (day < 0 ? 'never' : day))
        .join(', '),
      biasAfterAWeekPercent: round(
        100 * (average(later.map((day) => day.forecast)) / average(later.map((day) => day.actual)) - 1),
        1,
      ),
      falseAlarmDays: plain.filter(({ levelChange }) => levelChange).length,
      losingDays: plain.filter(({ losesTo }) => losesTo.length > 0).length,
    });
  }
  console.table(rows);
  return quick || rows.every((row) => Math.abs(row.biasAfterAWeekPercent) <= 10 && row.falseAlarmDays <= DAYS / 10);
}
