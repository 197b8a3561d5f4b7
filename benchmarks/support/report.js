/** Prints the head of a Markdown table, and returns a function that prints a row of it. */
export function table(...columns) {
  const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  printRow(...columns);
  printRow(...columns.map(() => '---'));
  return printRow;
}

/** Says whether a figure that the project holds itself to is met. One that is not makes the run fail. */
export function requirement(isMet, claim) {
  console.log(`\n${isMet ? 'Met' : 'NOT MET'}: ${claim}`);
  if (!isMet) process.exitCode = 1;
}

/** Likewise, for a figure that is only aimed at. */
export const target = (isMet, claim) => console.log(`\nTarget ${isMet ? 'reached' : 'not reached'}: ${claim}`);

/** Requires a claim of all cases but `mayFail`, and says of how many it holds. */
export function requireAll(verdicts, claim, mayFail = 0) {
  const met = verdicts.filter(Boolean).length;
  requirement(met > 0 && met >= verdicts.length - mayFail, `${claim} (${met} of ${verdicts.length})`);
}

const orDash = (format) => (value) => (Number.isFinite(value) ? format(value) : '-');

export const figure = orDash((value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2)));
export const scientific = orDash((value) => (value === 0 ? '0' : value.toExponential(0)));
export const percent = orDash((value) => (100 * value).toFixed(3));

/** Wall seconds, with user CPU seconds in brackets. */
export const timeOf = ({ wall, user }) => `${figure(wall)} (${figure(user)})`;
export const memoryOf = ({ megabytes }) => megabytes.toFixed(0);

/** Where the time of each run went, by the command's own clock. Stages on different threads overlap. */
export function printStages(runs) {
  const stages = [...new Set(runs.flatMap(({ result }) => Object.keys(result.seconds ?? {})))].filter(
    (name) => name !== 'total',
  );
  const printRow = table('Case', 'Largest clique', 'Iterations', ...stages, 'start and exit');
  for (const { name, wall, result } of runs) {
    const { relaxation, solver, seconds = {} } = result;
    const clique = Math.max(...(relaxation?.cliques.map(({ size }) => size) ?? []));
    const times = [...stages.map((stage) => seconds[stage]), wall - seconds.total];
    printRow(name, clique > 0 ? clique : '-', solver?.iterations ?? '-', ...times.map(figure));
  }
}
