import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { countCores, cpuQuota } from '../../src/node/cores.js';

const mount = (root, point, type, options) => `33 32 0:30 ${root} ${point} rw shared:4 - ${type} cgroup ${options}\n`;
const system = (groups, mounts, files) => (path) =>
  ({ '/proc/self/cgroup': groups, '/proc/self/mountinfo': mounts, ...files })[path] ?? '';

/** Version 2, with `cpu.max` by group. */
const v2 = (group, limits) =>
  system(
    `0::${group}\n`,
    mount('/', '/cg', 'cgroup2', 'rw'),
    Object.fromEntries(Object.entries(limits).map(([path, text]) => [`/cg${path}/cpu.max`, `${text}\n`])),
  );

/** Version 1 beside an idle version 2, with the quota for each 50 ms by folder. */
const v1 = (group, root, quotas) =>
  system(
    `3:cpuset:/other\n2:cpu,cpuacct:${group}\n0::/\n`,
    mount('/', '/cg/cpuset', 'cgroup', 'rw,cpuset') +
      mount(root, '/cg/the\\040cpu', 'cgroup', 'rw,cpu,cpuacct') +
      mount('/', '/cg/unified', 'cgroup2', 'rw'),
    Object.fromEntries(
      Object.entries(quotas).flatMap(([path, quota]) => [
        [`/cg/the cpu${path}/cpu.cfs_quota_us`, `${quota}\n`],
        [`/cg/the cpu${path}/cpu.cfs_period_us`, '50000\n'],
      ]),
    ),
  );

test.each([
  ['no control groups', () => '', Infinity],
  ['version 2 with no limit', v2('/a', { '/a': 'max 100000' }), Infinity],
  ['version 2 in a container', v2('/', { '': '150000 100000' }), 1.5],
  ['version 2, tightest above', v2('/a/b/c', { '/a': '200000 100000', '/a/b/c': '400000 100000' }), 2],
  ['version 2, tightest below', v2('/a/b', { '/a': '800000 100000', '/a/b': '30000 10000', '/c': '1 10' }), 3],
  ['version 2 with a broken file', v2('/', { '': 'many' }), Infinity],
  ['version 1 with no limit', v1('/', '/', { '': -1 }), Infinity],
  ['version 1, nested', v1('/a/b', '/', { '': -1, '/a': 100000, '/a/b': -1 }), 2],
  ["version 1, mounted at the container's group", v1('/docker/7', '/docker/7', { '': 25000 }), 0.5],
  ['version 1, nested in a container', v1('/docker/7/job', '/docker/7', { '': 200000, '/job': 150000 }), 3],
])('the quota under %s', (_, read, cores) => expect(cpuQuota(read)).toBe(cores));

test('the count of cores is whole, at least 1, and within both the quota and the machine', () => {
  const under = (limit) => countCores(v2('/', { '': `${limit} 100000` }));
  expect([20000, 150000, 1e9, 'max'].map(under)).toEqual([1, 1, availableParallelism(), availableParallelism()]);
});
