import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useProject } from '../support/package.js';

const project = useProject();

test.each(['certify missing.m', 'certify --no-such-flag'])('%s exits with 2 though stderr is closed', async (line) => {
  const child = spawn(process.execPath, [join(project.installed, 'dist', 'cli.js'), ...line.split(' ')], {
    cwd: project.folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([2, null]);
});
