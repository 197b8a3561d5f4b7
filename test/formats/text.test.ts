import { expect, test } from 'vitest';
import { decodeText } from '../../src/formats/decode-text.js';

const TEXT = '# Zürich, 20 °C\nreal x\n';
const marked = `\ufeff${TEXT}`;

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(marked)],
  ['UTF-16LE', Buffer.from(marked, 'utf16le')],
  ['UTF-16BE', Buffer.from(marked, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['a DOS end of file', Buffer.from(`${TEXT}\x1a`)],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes, 'a.pop')).toBe(TEXT);
});

test("Windows' ellipsis does not end a comment", () => {
  expect(decodeText(Buffer.from('# and so on\x85 x', 'latin1'), 'a.pop')).toBe('# and so on… x');
});

test('refuses what is not text', () => {
  expect(() => decodeText(Buffer.from('MATLAB\n\0\0\0\0'), 'a.m')).toThrow('a.m:2: this is not a text file');
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0), 'a.m')).toThrow('UTF-32');
});

test('refuses a file above the limit', () => {
  expect(() => decodeText(new Uint8Array(2 ** 28 + 1), 'a.m')).toThrow('a.m: the file is larger than 256 MiB');
});
