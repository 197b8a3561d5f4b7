import { setFlagsFromString } from 'node:v8';

/**
 * By the major version of V8, since it complains on stderr of a flag that it does not know. V8 11, in Node 20, has no
 * middle tier and optimises eagerly: in a run of a second or two, half of the CPU time would go to compiling code that
 * has finished its work by then. Loops that stay hot are still optimised, a few milliseconds later. It
 * also keeps fused multiply-add behind a flag, and lets the heap grow to four times what is alive.
 */
const FLAGS: Readonly<Record<number, string | undefined>> = {
  11: '--interrupt-budget=1500000 --experimental-wasm-relaxed-simd --heap-growing-percent=100',
};

/** For polycert's own processes alone: the library leaves its host's engine as it is. */
export function tuneEngine(): void {
  const flags = FLAGS[parseInt(process.versions.v8)];
  if (flags !== undefined) setFlagsFromString(flags);
}
