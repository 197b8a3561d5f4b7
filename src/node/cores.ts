import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** A file's text, or '' if it cannot be read. */
type Read = (path: string) => string;

/** The cores that this process can keep busy. Node 20 counts those it may run on, and overlooks a container's quota. */
export function countCores(read: Read = readOrEmpty): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota(read))));
}

/** The least quota, in cores, of the process's control group and those above it; Infinity if none. See cgroups(7). */
export function cpuQuota(read: Read): number {
  const groups = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const mounts = read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  const quotas = [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    const isV2 = type === 'cgroup2';
    const group = groups.find(([, controllers]) => (isV2 ? controllers === '' : listsCpu(controllers)));
    if (group === undefined || !(isV2 || listsCpu(options))) return [];
    return foldersDownTo(group[2], unescapePath(root), unescapePath(mountPoint)).map((folder) => {
      const [quota, period] = isV2
        ? read(`${folder}/cpu.max`).split(' ')
        : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
      return Number(quota) / Number(period);
    });
  });
  // No limit is written as "max" in version 2, and as -1 in version 1.
  return Math.min(...quotas.filter((quota) => quota > 0));
}

const listsCpu = (list: string): boolean => list.split(',').includes('cpu');

/** The kernel writes a space in a path as \040. */
const unescapePath = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));

/** A mount shows the groups from `root` down, which in a container is often the container's own. */
function foldersDownTo(group: string, root: string, mountPoint: string): string[] {
  const names = posix.relative(root, group).split('/').filter(Boolean);
  if (names[0] === '..') return [mountPoint];
  return [mountPoint, ...names.map((_, last) => posix.join(mountPoint, ...names.slice(0, last + 1)))];
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
