import { fileBytes } from '../../src/api/imports/file-bytes.js';

const PART = 2 ** 18;

test.each([0, 1, 2])('a file of several parts arrives whole, wherever they meet (%i)', async (shift) => {
  const text = `${'a'.repeat(PART - shift)}😀ü\n1,2`;
  const bytes = Buffer.from(text);
  const base64 = bytes.toString('base64');
  for (const sent of [base64, base64.replace(/.{75}/g, '$&\r\n'), bytes.toString('base64url')]) {
    expect((await fileBytes(sent)).equals(bytes)).toBe(true);
  }
  expect((await fileBytes(undefined, text)).equals(bytes)).toBe(true);
});

test('digits after the padding are refused, also in the next part', async () => {
  await expect(fileBytes(`${'A'.repeat(PART - 1)}=AAAA`)).rejects.toThrow(/not base64/);
  await expect(fileBytes('AA= AAAA')).rejects.toThrow(/not base64/);
});
