// Runs a command under GNU time, ends it at a cap on its time or memory, and writes what it used as JSON.
//   node supervisor.js USAGE_FILE SECONDS MEGABYTES COMMAND...
// The cap is on resident memory: one on address space would refuse WebAssembly's reservations.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

const POLL_MILLISECONDS = 100;
const [usageFile, seconds, megabytes, ...command] = process.argv.slice(2);
const pidFile = `${usageFile}.pid`;
const toMegabytes = (kibibytes) => (kibibytes * 1024) / 1e6;

rmSync(pidFile, { force: true });
const start = performance.now();
const elapsed = () => (performance.now() - start) / 1000;
const withPid = ['sh', '-c', 'echo $$ > "$0"; exec "$@"', pidFile, ...command];
const child = spawn('/usr/bin/time', ['-q', '-f', '%U %M', '-o', usageFile, ...withPid], { stdio: 'inherit' });
let capped;

function enforceCaps() {
  try {
    const pid = Number(readFileSync(pidFile, 'utf8'));
    const resident = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    if (toMegabytes(resident) > Number(megabytes)) capped ??= 'out of memory';
    if (elapsed() > Number(seconds)) capped ??= 'timed out';
    if (capped) process.kill(pid, 'SIGKILL');
  } catch (error) {
    // The process has not begun, or has just ended.
    if (!['ENOENT', 'ESRCH'].includes(error.code)) throw error;
  }
}

setInterval(enforceCaps, POLL_MILLISECONDS).unref();
const [status] = await once(child, 'exit');
const wall = elapsed();
const [user, peak] = readFileSync(usageFile, 'utf8').split(' ').map(Number);
writeFileSync(usageFile, JSON.stringify({ wall, user, megabytes: toMegabytes(peak), status, capped }));
