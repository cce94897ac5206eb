import { read, withTimes } from './support.js';

const on = (day, ...ranges) =>
  ranges.map((range) => range.replace(/\d\d:\d\d(?![+\w])|\d\d:\d\d[+]\d\d/g, `${day} $&`));
const quarters = ['00:00 - 00:15', '00:15 - 00:30', '00:30 - 00:45', '00:45 - 01:00'];
const complaints = (header, times) =>
  read(withTimes(header, times), { timeZone: 'Europe/Berlin' }).warnings.filter((text) => text.includes(' lasts '));
const inColumns = (ranges) => ranges.map((range) => range.replace(' - ', ';'));

test.each([
  ['a longer last row', [...quarters, '01:00 - 02:00'], /^Row 6 .* lasts 60 minutes, but the file's step is 15/],
  ['a longer row in the middle', [...quarters, '01:00 - 01:30', '01:30 - 01:45'], /^Row 6 .* lasts 30 minutes/],
  ['a shorter last row', ['00:00 - 01:00', '01:00 - 02:00', '02:00 - 02:15'], /^Row 4 .* lasts 15 minutes/],
])('%s is named, as a range and as two columns', (_, ranges, message) => {
  const times = on('2024-06-13', ...ranges);
  expect(complaints('time', times)).toEqual([expect.stringMatching(message)]);
  expect(complaints('start;end', inColumns(times))).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a row that is left out', on('2024-06-13', ...quarters, '01:30 - 01:45')],
  ['ends written a minute early', on('2024-06-13', '00:00 - 00:59', '01:00 - 01:59', '02:00 - 02:59')],
  ['a last row that ends after the skipped hour', on('2024-03-31', '01:15 - 01:30', '01:30 - 01:45', '01:45 - 03:00')],
  ['the same with offsets', on('2024-03-31', '01:15+01 - 01:30+01', '01:30+01 - 01:45+01', '01:45+01 - 03:00+02')],
])('%s is no other length', (_, times) => {
  expect(complaints('time', times)).toEqual([]);
  expect(complaints('start;end', inColumns(times))).toEqual([]);
});
