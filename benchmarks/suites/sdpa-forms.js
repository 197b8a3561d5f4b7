import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csdp, distance, sdpa } from '../support/peers.js';
import { pglibCases } from '../support/pglib.js';
import { firstRelaxation, library, polycert } from '../support/polycert.js';
import { scratch } from '../support/process.js';
import { scientific, table, timeOf } from '../support/report.js';

export const about = 'CSDP and SDPA on the two ways to export a relaxation';

export async function run(settings) {
  const { writeSdpa } = await library(settings);
  const cases = pglibCases(settings, [57, 118], { typical: true });
  const printRow = table('Case', 'Form', 'Variables', 'CSDP s', 'Distance', 'SDPA s', 'Distance');
  const file = join(scratch, 'form.dat-s');
  for (const { name, path } of cases) {
    const program = await firstRelaxation(settings, path);
    const { lowerBound } = polycert(settings, ['bound', path]).result;
    for (const [form, sense] of Object.entries({ moments: 1, dual: -1 })) {
      const text = writeSdpa(program, sense);
      writeFileSync(file, text);
      const peers = [csdp(settings, file), sdpa(settings, file)];
      printRow(
        name,
        form,
        parseInt(text),
        ...peers.flatMap((peer) => [timeOf(peer), scientific(distance(peer, sense * lowerBound))]),
      );
    }
  }
}
