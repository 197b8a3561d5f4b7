// The distinct monomials of a program, each evaluated and differentiated once however many rows use it. An atom is a
// product of real powers times a phase e^(i n.t). Complex numbers are stored as pairs.
import { Doubles, Integers } from '../../linalg/assembly/arrays';
import { newDoubles, newIntegers } from '../../linalg/assembly/heap';
import { copy } from '../../linalg/assembly/vector';
import { placeInTriangle } from './triangle';

export let variableCount: i32;
let isAngle!: Integers;
export let atomCount: i32;
/** The factors of atom a are those from atomStarts[a] up to atomStarts[a + 1]. */
export let atomStarts!: Integers;
export let factorColumns!: Integers;
/** The factor is x^power, or for an angle e^(i power x). */
let powers!: Integers;

export let atomValues!: Doubles;
/** For each factor, the derivative of its atom by its variable. */
export let slopes!: Doubles;
/** Where in the Hessian each pair of an atom's factors belongs, in the order of `addAtomHessian`. */
let places!: Integers;
let x!: Doubles;
let units!: Doubles;
let phases!: Doubles;
/** Of each factor, leaving out an angle's phase and its factor i: its value, its derivative, what follows it. */
let factors!: Doubles;
let derivatives!: Doubles;
let tails!: Doubles;

export function defineAtoms(
  variables: i32,
  angles: Integers,
  count: i32,
  starts: Integers,
  columns: Integers,
  exponents: Integers,
): void {
  variableCount = variables;
  isAngle = angles;
  atomCount = count;
  atomStarts = starts;
  factorColumns = columns;
  powers = exponents;
  x = newDoubles(variables);
  units = newDoubles(2 * variables);
  atomValues = newDoubles(2 * count);
  phases = newDoubles(2 * count);
  slopes = newDoubles(2 * starts[count]);
  factors = newDoubles(starts[count]);
  derivatives = newDoubles(starts[count]);
  tails = newDoubles(starts[count]);
  for (let f = 0; f < starts[count]; f++) {
    factors[f] = 1;
    derivatives[f] = powers[f];
  }
}

/** The pairs among so many things, each with itself too. A double, which does not wrap. */
export function pairsAmong(count: i32): f64 {
  return (<f64>count * (count + 1)) / 2;
}

export function countAtomPairs(): f64 {
  let pairs: f64 = 0;
  for (let atom = 0; atom < atomCount; atom++) pairs += pairsAmong(atomStarts[atom + 1] - atomStarts[atom]);
  return pairs;
}

export function placeAtomPairs(): void {
  places = newIntegers(<i32>countAtomPairs());
  for (let atom = 0, pair = 0; atom < atomCount; atom++) {
    for (let f = atomStarts[atom]; f < atomStarts[atom + 1]; f++) {
      const isCurved = isAngle[factorColumns[f]] === 1 || powers[f] > 1;
      for (let g = isCurved ? f : f + 1; g < atomStarts[atom + 1]; g++)
        places[pair++] = placeInTriangle(factorColumns[f], factorColumns[g]);
    }
  }
}

export function evaluateAtoms(point: Doubles): void {
  copy(x, point, variableCount);
  for (let column = 0; column < variableCount; column++) {
    if (isAngle[column] === 0) continue;
    units[2 * column] = Math.cos(x[column]);
    units[2 * column + 1] = Math.sin(x[column]);
  }
  for (let atom = 0; atom < atomCount; atom++) {
    let product: f64 = 1;
    let re: f64 = 1;
    let im: f64 = 0;
    for (let f = atomStarts[atom + 1] - 1; f >= atomStarts[atom]; f--) {
      const column = factorColumns[f];
      const power = powers[f];
      tails[f] = product;
      if (isAngle[column] === 0) {
        const lowered = wholePower(x[column], power - 1);
        derivatives[f] = power * lowered;
        factors[f] = lowered * x[column];
        product *= factors[f];
        continue;
      }
      const cos = units[2 * column];
      const sin = power > 0 ? units[2 * column + 1] : -units[2 * column + 1];
      for (let k = abs(power); k > 0; k--) {
        const next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
    }
    phases[2 * atom] = re;
    phases[2 * atom + 1] = im;
    atomValues[2 * atom] = product * re;
    atomValues[2 * atom + 1] = product * im;
  }
}

/** Fills `slopes`, at the point last evaluated. */
export function differentiateAtoms(): void {
  for (let atom = 0; atom < atomCount; atom++) {
    const re = phases[2 * atom];
    const im = phases[2 * atom + 1];
    let head: f64 = 1;
    for (let f = atomStarts[atom]; f < atomStarts[atom + 1]; f++) {
      const slope = head * derivatives[f] * tails[f];
      const isTurned = isAngle[factorColumns[f]] === 1;
      slopes[2 * f] = slope * (isTurned ? -im : re);
      slopes[2 * f + 1] = slope * (isTurned ? re : im);
      head *= factors[f];
    }
  }
}

/** Adds the Hessian of Re(sum of weight * atom), at the point last evaluated. */
export function addAtomHessian(weights: Doubles, hessian: Doubles): void {
  for (let atom = 0, pair = 0; atom < atomCount; atom++) {
    const re = weights[2 * atom] * phases[2 * atom] - weights[2 * atom + 1] * phases[2 * atom + 1];
    const im = weights[2 * atom] * phases[2 * atom + 1] + weights[2 * atom + 1] * phases[2 * atom];
    const end = atomStarts[atom + 1];
    let head: f64 = 1;
    for (let f = atomStarts[atom]; f < end; f++) {
      const power = powers[f];
      const turns = isAngle[factorColumns[f]];
      if (turns === 1 || power > 1) {
        const n = <f64>power;
        const curvature = turns === 1 ? n * n : n * (n - 1) * wholePower(x[factorColumns[f]], power - 2);
        const place = places[pair++];
        hessian[place] += head * curvature * tails[f] * turned(re, im, 2 * turns);
      }
      let before = head * derivatives[f];
      for (let g = f + 1; g < end; g++) {
        const place = places[pair++];
        hessian[place] += before * derivatives[g] * tails[g] * turned(re, im, turns + isAngle[factorColumns[g]]);
        before *= factors[g];
      }
      head *= factors[f];
    }
  }
}

/** Each derivative by an angle multiplies by i: this is Re((re + i im) i^turns). */
function turned(re: f64, im: f64, turns: i32): f64 {
  return turns === 0 ? re : turns === 1 ? -im : -re;
}

function wholePower(base: f64, exponent: i32): f64 {
  let power: f64 = 1;
  for (let k = 0; k < exponent; k++) power *= base;
  return power;
}
