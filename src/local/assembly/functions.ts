// Functions of the atoms, with exact sparse first and second derivatives. Function i has the parts 2i and 2i + 1, of
// which a plain function leaves the second empty. Derivatives are those at the point last evaluated.
import { Doubles, Integers } from '../../linalg/assembly/arrays';
import { newDoubles, newIntegers } from '../../linalg/assembly/heap';
import { clear } from '../../linalg/assembly/vector';
import {
  addAtomHessian,
  atomCount,
  atomStarts,
  atomValues,
  countAtomPairs,
  differentiateAtoms,
  evaluateAtoms,
  factorColumns,
  pairsAmong,
  placeAtomPairs,
  slopes,
  variableCount,
} from './atoms';
import { beginTriangle, hessianCount, placeInTriangle } from './triangle';

const PLAIN = 0;
const NORM = 1;
const PHASE = 2;
/** So many entries are beyond the memory, and asking for them fails as it should. */
const TOO_MANY: f64 = 0x4000_0000;

/** The last function is the objective, and these many come before it. */
export let rowCount: i32;
let shapes!: Integers;
let floors!: Doubles;
let termStarts!: Integers;
let termAtoms!: Integers;
let coefficients!: Doubles;

/** The Jacobian's pattern, by rows. */
export let jacobianCount: i32;
export let jacobianStarts!: Integers;
export let jacobianColumns!: Integers;
/** For each factor of each term, its entry in `partGradients`. */
let gradientPlaces!: Integers;
/** For each pair of variables of each `norm` function, its entry in the Hessian. */
let outerPlaces!: Integers;
let partValues!: Doubles;
let norms!: Doubles;
/** The derivatives of both parts, side by side for each entry of the Jacobian. */
let partGradients!: Doubles;
let atomWeights!: Doubles;

/** After `defineAtoms`. Works out the patterns of the derivatives. */
export function defineFunctions(
  count: i32,
  shapeCodes: Integers,
  normFloors: Doubles,
  starts: Integers,
  atoms: Integers,
  values: Doubles,
): void {
  rowCount = count - 1;
  shapes = shapeCodes;
  floors = normFloors;
  termStarts = starts;
  termAtoms = atoms;
  coefficients = values;
  placeGradients();
  placeHessian();
  norms = newDoubles(count);
  partValues = newDoubles(2 * count);
  partGradients = newDoubles(2 * jacobianCount);
  atomWeights = newDoubles(2 * atomCount);
}

export function entriesOfRow(row: i32): i32 {
  return jacobianStarts[row + 1] - jacobianStarts[row];
}

function placeGradients(): void {
  const partCount = 2 * (rowCount + 1);
  let factorCount = 0;
  for (let t = 0; t < termStarts[partCount]; t++)
    factorCount += atomStarts[termAtoms[t] + 1] - atomStarts[termAtoms[t]];
  gradientPlaces = newIntegers(factorCount);
  jacobianColumns = newIntegers(factorCount);
  jacobianStarts = newIntegers(rowCount + 2);
  const latestEntry = newIntegers(variableCount, -1);
  for (let part = 0, next = 0; part < partCount; part++) {
    const row = part >> 1;
    for (let t = termStarts[part]; t < termStarts[part + 1]; t++) {
      for (let f = atomStarts[termAtoms[t]]; f < atomStarts[termAtoms[t] + 1]; f++) {
        const column = factorColumns[f];
        if (latestEntry[column] < jacobianStarts[row]) {
          jacobianColumns[jacobianCount] = column;
          latestEntry[column] = jacobianCount++;
        }
        gradientPlaces[next++] = 2 * latestEntry[column] + (part & 1);
      }
    }
    jacobianStarts[row + 1] = jacobianCount;
  }
}

function placeHessian(): void {
  let outerPairs: f64 = 0;
  for (let i = 0; i <= rowCount; i++) if (shapes[i] === NORM) outerPairs += pairsAmong(entriesOfRow(i));
  beginTriangle(<i32>min(TOO_MANY, min(pairsAmong(variableCount), countAtomPairs() + outerPairs)));
  placeAtomPairs();
  outerPlaces = newIntegers(<i32>min(TOO_MANY, outerPairs));
  for (let i = 0, pair = 0; i <= rowCount; i++) {
    if (shapes[i] !== NORM) continue;
    for (let j = jacobianStarts[i]; j < jacobianStarts[i + 1]; j++) {
      for (let k = jacobianStarts[i]; k <= j; k++)
        outerPlaces[pair++] = placeInTriangle(jacobianColumns[j], jacobianColumns[k]);
    }
  }
}

export function evaluateFunctions(x: Doubles, values: Doubles): void {
  evaluateAtoms(x);
  for (let part = 0; part < 2 * (rowCount + 1); part++) {
    let sum: f64 = 0;
    for (let t = termStarts[part]; t < termStarts[part + 1]; t++) {
      const at = 2 * termAtoms[t];
      sum += coefficients[2 * t] * atomValues[at] - coefficients[2 * t + 1] * atomValues[at + 1];
    }
    partValues[part] = sum;
  }
  for (let i = 0; i <= rowCount; i++) {
    const u = partValues[2 * i];
    const v = partValues[2 * i + 1];
    if (shapes[i] === NORM) norms[i] = sqrt(u * u + v * v + floors[i] * floors[i]);
    values[i] = shapes[i] === NORM ? norms[i] : shapes[i] === PLAIN ? u : Math.atan2(v, u);
  }
}

/** The Jacobian, with each row times its scale. */
export function differentiateFunctions(scales: Doubles, jacobian: Doubles): void {
  differentiateParts();
  for (let i = 0; i <= rowCount; i++) {
    const u = partValues[2 * i];
    const v = partValues[2 * i + 1];
    // The parts of a phase lie on the unit circle.
    const byFirst = scales[i] * (shapes[i] === PLAIN ? 1 : shapes[i] === NORM ? u / norms[i] : -v);
    const bySecond = scales[i] * (shapes[i] === NORM ? v / norms[i] : u);
    for (let k = jacobianStarts[i]; k < jacobianStarts[i + 1]; k++) {
      jacobian[k] = byFirst * partGradients[2 * k] + bySecond * partGradients[2 * k + 1];
    }
  }
}

function differentiateParts(): void {
  differentiateAtoms();
  clear(partGradients, 2 * jacobianCount);
  for (let t = 0, next = 0, termCount = termStarts[2 * (rowCount + 1)]; t < termCount; t++) {
    const re = coefficients[2 * t];
    const im = coefficients[2 * t + 1];
    for (let f = atomStarts[termAtoms[t]], end = atomStarts[termAtoms[t] + 1]; f < end; f++) {
      const place = gradientPlaces[next++];
      partGradients[place] += re * slopes[2 * f] - im * slopes[2 * f + 1];
    }
  }
}

/** The largest size of an entry in each row of a Jacobian. */
export function largestSlopes(jacobian: Doubles, largest: Doubles): void {
  for (let i = 0; i <= rowCount; i++) {
    largest[i] = 0;
    for (let k = jacobianStarts[i]; k < jacobianStarts[i + 1]; k++) largest[i] = max(largest[i], abs(jacobian[k]));
  }
}

/** The Hessian of the weighted sum of the functions. Call it after `differentiateFunctions`. A phase is linear. */
export function weightedHessian(weights: Doubles, hessian: Doubles): void {
  clear(hessian, hessianCount);
  clear(atomWeights, 2 * atomCount);
  for (let part = 0; part < 2 * (rowCount + 1); part++) {
    const i = part >> 1;
    if (shapes[i] === PHASE) continue;
    const weight = shapes[i] === PLAIN ? weights[i] : (weights[i] * partValues[part]) / norms[i];
    for (let t = termStarts[part]; t < termStarts[part + 1]; t++) {
      const at = 2 * termAtoms[t];
      atomWeights[at] += weight * coefficients[2 * t];
      atomWeights[at + 1] += weight * coefficients[2 * t + 1];
    }
  }
  addAtomHessian(atomWeights, hessian);
  addOuterProducts(weights, hessian);
}

/** The chain rule's term G' (I - p p' / n^2) G / n of a norm n, where p = (u, v) and G is its Jacobian. */
function addOuterProducts(weights: Doubles, hessian: Doubles): void {
  for (let i = 0, pair = 0; i <= rowCount; i++) {
    if (shapes[i] !== NORM) continue;
    const u = partValues[2 * i] / norms[i];
    const v = partValues[2 * i + 1] / norms[i];
    const weight = weights[i] / norms[i];
    for (let j = jacobianStarts[i]; j < jacobianStarts[i + 1]; j++) {
      const slope = u * partGradients[2 * j] + v * partGradients[2 * j + 1];
      const first = weight * (partGradients[2 * j] - slope * u);
      const second = weight * (partGradients[2 * j + 1] - slope * v);
      for (let k = jacobianStarts[i]; k <= j; k++) {
        const place = outerPlaces[pair++];
        hessian[place] += first * partGradients[2 * k] + second * partGradients[2 * k + 1];
      }
    }
  }
}
