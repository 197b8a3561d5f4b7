import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { measure, scratch } from '../support/process.js';
import { requirement } from '../support/report.js';
import { CHECKOUT } from '../support/settings.js';

export const about = 'installs the last commit in each way that the README offers, and uses it';

const clone = join(scratch, 'clone');
const env = { CHECKOUT, CLONE: clone, GIT_URL: `git+${pathToFileURL(clone)}` };

function check(settings, claim, cwd, command, expected = /^/) {
  const { status, stdout, stderr, wall } = measure(settings, ['bash', '-c', command], { cwd, env, timeCap: 1800 });
  const isMet = status === 0 && expected.test(stdout);
  requirement(isMet, `${claim} (${wall.toFixed(0)} s)`);
  if (!isMet) console.log(`$ ${command}\n${stdout}${stderr}`);
}

function checkInstalled(settings, source, specifier) {
  const folder = join(scratch, source.replace(/\W/g, '-'));
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  cpSync(join(clone, 'test/package/fixtures/user.mts'), join(folder, 'user.mts'));
  const example = 'node_modules/polycert/examples/valley7.m';
  const compile = '"$CLONE/node_modules/.bin/tsc" --strict --module nodenext --target es2022 user.mts';
  check(settings, `it installs from ${source}`, folder, `npm install ${specifier}`);
  check(
    settings,
    'the command certifies a case',
    folder,
    `npx --no polycert certify ${example} --report r.html`,
    /^optimal/,
  );
  check(settings, 'the command runs a sweep', folder, `npx --no polycert bench ${example}`, / bounded /);
  check(settings, 'the library imports with its types', folder, `${compile} && node user.mjs`, /"lowerBound":-1\.414/);
}

export function run(settings) {
  check(settings, 'the checkout is cloned', scratch, 'git clone --quiet "$CHECKOUT" "$CLONE"');
  check(
    settings,
    "the README's first command works",
    clone,
    'npm ci && npx polycert certify examples/valley7.m',
    /^optimal/m,
  );
  if (settings.withTests) check(settings, "the README's second command works", clone, 'npm ci && npm test');
  check(settings, 'it packs', clone, 'npm pack');
  const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'));
  check(settings, 'publint is clean', clone, `npx --no publint run ${tarball} --strict`, /All good/);
  check(settings, 'attw is clean', clone, `npx --no attw ${tarball}`);
  checkInstalled(settings, 'a tarball', `"$CLONE/${tarball}"`);
  checkInstalled(settings, 'a git URL', '"$GIT_URL"');
}
