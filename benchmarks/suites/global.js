import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, references } from '../support/data.js';
import { boundOf, costOf, polycert, resultOf } from '../support/polycert.js';
import { measure, measureAtOnce, needProgram, scratch } from '../support/process.js';
import { figure, percent, requireAll, requirement, table, target } from '../support/report.js';
import { readScipLog, scipCommand, writePip } from '../support/scip.js';

export const about = 'certify beside SCIP on public global optimisation problems, 10 s each on one core';

const LIMITS = { gap: 1e-4, seconds: 10 };
const TARGET_SHARE = 105 / 115;

/** A published optimum comes from a point that may break a constraint by 1e-6, and so be better than any feasible one. */
const REFERENCE_TOLERANCE = 1e-5;

async function compare(settings, { name, sense, optimum }) {
  const [path, certificate] = [dataPath('global', `${name}.pop`), join(scratch, 'certificate.json')];
  rmSync(certificate, { force: true });
  const flags = ['--gap', `${100 * LIMITS.gap}%`, '--threads', '1', '--time-limit', `${LIMITS.seconds}`];
  const commands = [
    [process.execPath, settings.cli, 'certify', path, ...flags, '--certificate', certificate, '--json'],
    scipCommand(settings, await writePip(settings, path), LIMITS),
  ];
  const [own, peer] = settings.atOnce
    ? await measureAtOnce(settings, commands)
    : commands.map((command) => measure(settings, command, { oneCore: true }));
  const result = resultOf(own);
  const checked = result.verified ? polycert(settings, ['verify', path, certificate]).result : undefined;
  const passes = (bound) => (sense === 'maximize' ? optimum - bound : bound - optimum);
  const isSound = (bound) => bound === null || !(passes(bound) > REFERENCE_TOLERANCE * Math.max(1, Math.abs(optimum)));
  return {
    own: { ...result, wall: own.wall, isClosed: result.status === 'optimal' && result.verified },
    peer: { ...readScipLog(peer.stdout), wall: peer.wall },
    isSound: result.status !== 'infeasible' && [result, checked ?? {}].map(boundOf).every(isSound),
    verifies: checked && checked.verified === true,
  };
}

export async function run(settings) {
  needProgram(settings.scip);
  const printRow = table(
    'Problem',
    'Status',
    'Gap %',
    'Nodes',
    'Seconds',
    'SCIP',
    'Gap %',
    'Nodes',
    'Seconds',
    'Fault',
  );
  const runs = [];
  for (const instance of settings.pick(references('global'))) {
    const { own, peer, isSound, verifies } = await compare(settings, instance);
    const disagree =
      own.isClosed && peer.isClosed && Math.abs(costOf(own) - peer.cost) > 1e-3 * (1 + Math.abs(peer.cost));
    const faults = [
      !isSound && 'passes the optimum',
      verifies === false && 'not verified',
      disagree && 'optima differ',
    ];
    const cells = ({ gap, nodes, wall }) => [percent(gap), nodes ?? '-', figure(wall)];
    const peerStatus = peer.isClosed ? 'optimal' : 'open';
    printRow(instance.name, own.status, ...cells(own), peerStatus, ...cells(peer), faults.filter(Boolean).join(', '));
    runs.push({ kind: instance.kind, own, peer, isSound, verifies });
  }

  const counts = (some) => [some.length, ...['own', 'peer'].map((side) => some.filter((r) => r[side].isClosed).length)];
  const printCounts = table('Kind', 'Problems', 'polycert', 'SCIP');
  for (const kind of new Set(runs.map((r) => r.kind)))
    printCounts(kind, ...counts(runs.filter((r) => r.kind === kind)));
  const [all, own, peer] = counts(runs);
  printCounts('all', all, own, peer);
  requirement(own >= peer, `at least as many end optimal, with a proof, as SCIP closes (${own} and ${peer})`);
  target(own >= TARGET_SHARE * all - 1e-9, `${Math.round(TARGET_SHARE * all)} of ${all} end optimal`);
  requireAll(
    runs.map(({ isSound }) => isSound),
    'no bound passes a known optimum',
  );
  requireAll(
    runs.flatMap(({ verifies }) => verifies ?? []),
    'every certificate passes verify',
  );
}
