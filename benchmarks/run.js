// The entry point of the benchmarks. A suite is a module in suites/ that exports `about` and `run(settings)`.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { basename } from 'node:path';
import { reportSkip, UsageError } from './support/errors.js';
import { OPTIONS, readSettings } from './support/settings.js';

const SUITES = new URL('suites/', import.meta.url);
const names = readdirSync(SUITES).map((file) => basename(file, '.js'));
const load = (name) => import(new URL(`${name}.js`, SUITES));

async function printHelp() {
  const printLine = (term, meaning) => console.log(`  ${term.padEnd(20)}${meaning}`);
  console.log('Usage: npm run bench -- SUITE... [options]\n\nSuites:');
  for (const name of names) printLine(name, (await load(name)).about);
  console.log('\nOptions:');
  for (const [name, { value = '', about, default: given }] of Object.entries(OPTIONS)) {
    printLine(`--${name} ${value}`, given ? `${about} (default: ${given})` : about);
  }
}

async function main() {
  const settings = readSettings();
  if (settings.help || settings.suites.length === 0) return printHelp();
  const unknown = settings.suites.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new UsageError(`there is no suite ${unknown}: choose from ${names.join(', ')}`);
  const machine = `${availableParallelism()} cores, ${(totalmem() / 1e9).toFixed(0)} GB, Node ${process.version}`;
  console.log(`${cpus()[0].model}, ${machine}`);
  for (const name of settings.suites) {
    console.log(`\n### ${name}`);
    const { run } = await load(name);
    await Promise.resolve(settings).then(run).catch(reportSkip);
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof UsageError || error.code?.startsWith?.('ERR_PARSE_ARGS'))) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
