// Synthetic replies in the forms of ENTSO-E's and Open-Meteo's APIs.
import { lines, read, refusal } from './support.js';

const PRICE = 'price [EUR/MWh]';
const tag = (name, ...inner) => `<${name}>${inner.flat().join('')}</${name}>`;
const at = (hour) => `2025-10-01T0${hour}:00Z`;
const period = (from, to, minutes, prices) =>
  tag(
    'Period',
    tag('timeInterval', tag('start', at(from)), tag('end', at(to))),
    tag('resolution', `PT${minutes}M`),
    Object.entries(prices).map(([place, price]) => tag('Point', tag('position', place), tag('price.amount', price))),
  );
const series = ({ auction, curve = 'A03' }, ...periods) =>
  tag(
    'TimeSeries',
    tag('currency_Unit.name', 'EUR'),
    tag('price_Measure_Unit.name', 'MWH'),
    auction ? tag('classificationSequence_AttributeInstanceComponent.position', auction) : '',
    tag('curveType', curve),
    periods,
  );
const reply = (...parts) => `<?xml version="1.0"?>\n${tag('Publication_MarketDocument', parts)}`;
const [HOURS, HALVES] = [period(0, 2, 60, { 1: 10, 2: -20 }), period(0, 2, 30, { 1: 1, 2: 2, 3: 3, 4: 4 })];

describe('ENTSO-E', () => {
  test.each([
    ['A03', [5, 5, 7, 7]],
    ['A01', [5, null, 7, null]],
  ])('positions left out of a curve of type %s', (curve, prices) => {
    const table = read(reply(series({ curve }, period(0, 4, 60, { 1: 5, 3: 7 }))));
    expect(table).toMatchObject({ start: '2025-10-01T00:00', columns: { [PRICE]: prices }, units: ['EUR/MWh'] });
  });

  test('a resolution that changes gives one series', () => {
    const table = read(reply(series({}, HOURS), series({ auction: 1 }, period(2, 3, 30, { 1: 8, 2: 9 }))));
    expect(table).toMatchObject({ step: 30, columns: { [PRICE]: [10, 10, -20, -20, 8, 9] } });
  });

  test.each([
    ['numbered', reply(series({ auction: 2 }, HALVES), series({ auction: 1 }, HOURS)), 'auction 2'],
    ['told apart only by their steps', reply(series({}, HALVES), series({}, HOURS)), '30-minute'],
  ])('two auctions, %s, are never mixed', (_, text, second) => {
    const first = read(text);
    expect(first.columns).toEqual({ [PRICE]: [10, -20] });
    expect(first.warnings).toEqual([expect.stringMatching(/2 tables.*--table N/)]);
    expect(read(text, { table: 2 }).columns).toEqual({ [`${second} ${PRICE}`]: [1, 2, 3, 4] });
    expect(refusal(text, { table: 3 })).toMatch(/--table 3 names none/);
  });

  test('a second auction that is alone does not pass for the first', () => {
    expect(Object.keys(read(reply(series({ auction: 2 }, HALVES))).columns)).toEqual([`auction 2 ${PRICE}`]);
  });

  const acknowledgement = (text) => tag('Acknowledgement_MarketDocument', tag('Reason', tag('text', text)));
  test.each([
    [acknowledgement('No matching data found'), /^MISSING_DATA: .*No matching data found/],
    [acknowledgement('Too many documents'), /^INVALID_INPUT: .*refused.*Too many documents/],
    [reply(series({}, HOURS)).slice(0, -60), /damaged or cut short/],
    [reply(series({}, period(0, 2, 60, { 3: 1 }))), /damaged.*position "3"/],
    [reply(series({}, period(0, 2, 60, { 1: 'x' }))), /damaged.*has "x"/],
  ])('a reply without usable values says why (%#)', (text, message) => expect(refusal(text)).toMatch(message));
});

describe('Open-Meteo', () => {
  const place = (time) => ({
    ...{ latitude: 53.5, longitude: 10, utc_offset_seconds: 7200 },
    hourly_units: { wind_speed_100m: 'km/h', shortwave_radiation: 'W/m²' },
    hourly: { time, wind_speed_100m: [36, null], shortwave_radiation: [100, 200] },
  });
  const LOCAL = ['2025-10-01T10:00', '2025-10-01T11:00'];

  test.each([[LOCAL], [[1759305600, 1759309200]]])('radiation is that of the hour before %j', (time) => {
    expect(read(JSON.stringify(place(time)))).toEqual({
      ...{ start: '2025-10-01T07:00', step: 60, units: ['km/h', 'W/m²'], warnings: [] },
      columns: { 'wind_speed_100m [km/h]': [null, 36, null], 'shortwave_radiation [W/m²]': [100, 200, null] },
    });
  });

  test('its CSV export is told to be read so too', () => {
    const text = lines(
      'latitude,utc_offset_seconds',
      '53.5,7200',
      '',
      'time,shortwave_radiation (W/m²)',
      LOCAL.map((time) => `${time},5`),
    );
    expect(read(text).warnings).toEqual([expect.stringMatching(/interval before.*--stamp end/)]);
    expect(read(text, { stamp: 'end' })).toMatchObject({ start: '2025-10-01T07:00', warnings: [] });
  });

  test.each([
    [JSON.stringify({ error: true, reason: 'Latitude must be in range' }), /refused.*Latitude must/],
    [JSON.stringify(place(LOCAL)).slice(0, -9), /damaged or cut short/],
    [JSON.stringify(place(LOCAL.slice(1))), /one value of each variable/],
    [JSON.stringify(place(['soon', 'later'])), /"soon" is no time/],
  ])('a reply without usable values says why (%#)', (text, message) => expect(refusal(text)).toMatch(message));
});
