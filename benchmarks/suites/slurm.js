import { join } from 'node:path';
import { Unavailable } from '../support/errors.js';
import { measure, needProgram } from '../support/process.js';
import { requirement } from '../support/report.js';
import { CHECKOUT } from '../support/settings.js';

export const about = 'polycert bench on a Slurm cluster of one node, against a local sweep; needs root';

export function run(settings) {
  ['slurmctld', 'munged', 'ip'].forEach(needProgram);
  if (process.getuid() !== 0) throw new Unavailable('only root can start a Slurm cluster');
  const script = join(CHECKOUT, 'benchmarks/support/slurm-cluster.sh');
  const { status, stdout, stderr } = measure(settings, [script], {
    timeCap: Infinity,
    env: { POLYCERT_CLI: settings.cli },
  });
  console.log(stdout + stderr);
  requirement(status === 0, 'every run has the same values under Slurm as locally, to the last digit');
}
