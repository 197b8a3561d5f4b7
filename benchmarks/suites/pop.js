import { checkValue, reportChecks } from '../support/checks.js';
import { dataPath, references } from '../support/data.js';
import { polycert } from '../support/polycert.js';

export const about = 'relaxations of problems from the literature, against reference values';

const SPARSE_SECONDS = 10;

function* checks(settings) {
  for (const { file, hierarchy, order, bound, optimum } of settings.pick(references('pop'))) {
    const words = order === undefined ? ['--order', '2'] : ['--order', `${order}`, '--dense'];
    const run = polycert(settings, ['bound', dataPath('pop', file), '--hierarchy', hierarchy, ...words]);
    const found = run.result.minimizers?.length ?? 0;
    const check = checkValue(`${file} ${hierarchy} ${order ?? 'sparse'}, ${found} minimisers`, run, bound ?? optimum);
    yield { ...check, passed: check.passed && (order !== undefined || run.wall < SPARSE_SECONDS) };
  }
}

export const run = (settings) =>
  reportChecks(
    'the relaxations have their reference values, and the sparse problems take under 10 s',
    checks(settings),
  );
