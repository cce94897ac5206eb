import { mutate } from '../support/mutate.js';

const HOUR_MS = 3_600_000;

export const csv = (first, second) => `time,meter [MW]\n2024-10-26T08:00Z,${first}\n2024-10-26T09:00Z,${second}\n`;

/** A synthetic reply in ENTSO-E's form. Each auction is `{ position, start, minutes, prices }`. */
export function priceReply(...auctions) {
  const series = auctions.map(({ position = 1, start, minutes = 60, prices }) => {
    const end = new Date(Date.parse(start) + prices.length * minutes * 60_000).toISOString().slice(0, 16);
    const tag = 'classificationSequence_AttributeInstanceComponent.position';
    const points = prices.map(
      (price, index) => `<Point><position>${index + 1}</position><price.amount>${price}</price.amount></Point>`,
    );
    return `<TimeSeries><currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
      <${tag}>${position}</${tag}><curveType>A01</curveType><Period><timeInterval><start>${start}</start><end>${end}Z</end>
      </timeInterval><resolution>PT${minutes}M</resolution>${points.join('')}</Period></TimeSeries>`;
  });
  return `<?xml version="1.0"?><Publication_MarketDocument>${series.join('')}</Publication_MarketDocument>`;
}

export const acknowledgement = (text) =>
  `<?xml version="1.0"?><Acknowledgement_MarketDocument><Reason><code>999</code><text>${text}</text></Reason></Acknowledgement_MarketDocument>`;

/** A synthetic reply to a query of Open-Meteo, in which each value is its stamp's hour of the day. */
export function weatherReply({ hourly, start_date, end_date, wind_speed_unit }) {
  const hours = (Date.parse(end_date) - Date.parse(start_date)) / HOUR_MS + 24;
  const stamps = Array.from({ length: hours }, (_, hour) => new Date(Date.parse(start_date) + hour * HOUR_MS));
  const each = (valueOf) => Object.fromEntries(hourly.split(',').map((name) => [name, valueOf(name)]));
  const windUnit = wind_speed_unit === 'ms' ? 'm/s' : 'km/h';
  return JSON.stringify({
    ...{ latitude: 54, longitude: 8, utc_offset_seconds: 0 },
    hourly_units: { time: 'iso8601', ...each((name) => (name.startsWith('wind') ? windUnit : 'W/m²')) },
    hourly: {
      time: stamps.map((stamp) => stamp.toISOString().slice(0, 16)),
      ...each(() => stamps.map((stamp) => stamp.getUTCHours())),
    },
  });
}

/** Gives each test a portfolio of its own in Berlin's zone, at 10:00 UTC on 26 October 2024, and no other's feeds. */
export function useDesk(server) {
  let count = 0;
  const desk = {
    portfolio: '',
    send: (name, input, selection) => mutate(server, name, { portfolio: desk.portfolio, ...input }, selection),
    read: async (fields) => (await server.query(`{ portfolio(key: "${desk.portfolio}") { ${fields} } }`)).portfolio,
    /** Sets the clock to a time in UTC, and does all that is due. */
    async at(time) {
      await server.setTime(new Date(`${time.length < 10 ? '2024-10-26T' : ''}${time}Z`));
      await server.runPeriodicTasks();
    },
    feed: async () =>
      (
        await desk.read(`feeds { errorMessage nextFetchAt backfillTo definition
        fetches { nodes { outcome source added revised warnings errorMessage } } }`)
      ).feeds[0],
    outcomes: async () => (await desk.feed()).fetches.nodes.map(({ outcome }) => outcome).reverse(),
    values: async (key, args = '') =>
      (await desk.read(`series(key: "${key}") { values${args && `(${args})`} { values } }`)).series?.values.values,
    events: async () =>
      (await server.query(`{ events(portfolio: "${desk.portfolio}") { nodes { type text data } } }`)).events.nodes,
  };
  beforeEach(async () => {
    await server.sql('DELETE FROM "Feed"; DELETE FROM "SeriesFreshness"');
    await server.setTime(new Date('2024-10-26T10:00Z'));
    desk.portfolio = `desk-${++count}`;
    await mutate(server, 'portfolioCreate', { key: desk.portfolio, timeZone: 'Europe/Berlin', currency: 'EUR' });
  });
  return desk;
}
