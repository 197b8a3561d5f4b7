import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { writeFiles } from '../../src/node/outputs.js';
import { readCertificateSource } from '../../src/node/read-file.js';

const folder = mkdtempSync(join(tmpdir(), 'polycert-'));
afterAll(() => rmSync(folder, { recursive: true }));
const repetitive = '0,'.repeat(2e6);

test('a certificate that unpacks out of all proportion is refused', async () => {
  const file = join(folder, 'given.json.gz');
  writeFileSync(file, gzipSync(repetitive));
  await expect(readCertificateSource(file)).rejects.toThrow(/given\.json\.gz: .* unpacks to more than/);
});

test('the same text is read back if polycert packed it', async () => {
  const file = join(folder, 'own.json.gz');
  await writeFiles(new Map([[file, repetitive]]));
  expect((await readCertificateSource(file)).text === repetitive).toBe(true);
});
