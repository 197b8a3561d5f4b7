import { isCounting } from '../budget.js';

const LIMB_BITS = 256;
export const LIMB_BYTES = LIMB_BITS / 8;

/** Entry k holds the ends of the whole numbers that fit 2^k limbs. */
const ends: [least: bigint, greatest: bigint][] = [];

/** The length of a whole number in limbs, rounded up to a power of two. It serves the budget alone, and is 1 without one. */
export function limbsOf(whole: bigint): number {
  if (!isCounting()) return 1;
  for (let k = 0; ; k++) {
    if (k === ends.length) ends.push([-1n << BigInt(LIMB_BITS << k), 1n << BigInt(LIMB_BITS << k)]);
    if (whole < ends[k][1] && whole > ends[k][0]) return 1 << k;
  }
}

export const lengthOf = ({ re, im }: { re: bigint; im: bigint }): number => Math.max(limbsOf(re), limbsOf(im));

/** What a shift by so many bits adds. */
export const limbsIn = (bits: number): number => Math.floor(bits / LIMB_BITS);
