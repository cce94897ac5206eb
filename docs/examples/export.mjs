// Stands in for a site's export. It repeats the four synthetic weeks of site.csv, with measurements up to now, and
// with the vendor's forecast and the prices for three more days.
import { readFileSync } from 'node:fs';

const HOUR_MS = 3_600_000;
const HOURS = 28 * 24;
const firstHour = Date.parse('2024-05-06T00:00+02:00') / HOUR_MS;
const thisHour = Math.floor(Date.now() / HOUR_MS);
const [header, ...rows] = readFileSync(new URL('site.csv', import.meta.url), 'utf8').split(/\r?\n/);

console.log(header);
for (let hour = thisHour - HOURS; hour < thisHour + 72; hour++) {
  const [, wind, vendor, load, price] = rows[(hour - firstHour) % HOURS].split(';');
  const measured = (value) => (hour < thisHour ? value : '');
  console.log([new Date(hour * HOUR_MS).toISOString(), measured(wind), vendor, measured(load), price].join(';'));
}
