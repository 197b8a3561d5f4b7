import fc from 'fast-check';
import { readPop } from '../../src/index.js';

const RANGES = { binary: [0, 1], integer: [-2, 2], real: [-1, 2] };

/** Real variables are enumerated in these steps, so the least value found is only an upper bound there. */
const STEP = 1 / 4;

const polynomials = (count, degree) =>
  fc.array(
    fc.record({
      tenths: fc.integer({ min: -30, max: 30 }),
      factors: fc.array(fc.integer({ min: 0, max: count - 1 }), { minLength: 1, maxLength: degree }),
    }),
    { minLength: 2, maxLength: 7 },
  );

const print = (terms) => terms.map(({ tenths, factors }) => `(${tenths}/10)*x${factors.join('*x')}`).join(' + ');

/** Ten times the value, which is exact on the grid. */
const tenthsAt = (terms, point) =>
  terms.reduce((sum, { tenths, factors }) => sum + factors.reduce((product, k) => product * point[k], tenths), 0);

function gridOf(kinds) {
  return kinds.reduce(
    (points, kind) => {
      const [[lower, upper], step] = [RANGES[kind], kind === 'real' ? STEP : 1];
      const values = Array.from({ length: (upper - lower) / step + 1 }, (_, k) => lower + k * step);
      return points.flatMap((point) => values.map((value) => [...point, value]));
    },
    [[]],
  );
}

/** Small problems in variables of these kinds, with the least objective on a grid: Infinity if no point of it is feasible. */
export const gridProblems = (allowed, mostRows) =>
  fc.array(fc.constantFrom(...allowed), { minLength: 2, maxLength: 4 }).chain((kinds) =>
    fc
      .record({
        objective: polynomials(kinds.length, 4),
        // A square of a sum makes a convex or a concave part.
        square: fc.record({ sum: polynomials(kinds.length, 1), weight: fc.integer({ min: -1, max: 2 }) }),
        rows: fc.array(
          fc.record({
            terms: fc.oneof(polynomials(kinds.length, 1), polynomials(kinds.length, 3)),
            sign: fc.constantFrom('<=', '<=', '>=', ...(kinds.includes('real') ? [] : ['=='])),
            side: fc.integer({ min: -10, max: 10 }),
          }),
          { maxLength: mostRows },
        ),
      })
      .map(({ objective, square: { sum, weight }, rows }) => {
        const holds = ({ terms, sign, side }, point) => {
          const excess = tenthsAt(terms, point) - side;
          return sign === '<=' ? excess <= 0 : sign === '>=' ? excess >= 0 : excess === 0;
        };
        const least = gridOf(kinds)
          .filter((point) => rows.every((row) => holds(row, point)))
          .reduce(
            (best, at) => Math.min(best, (10 * tenthsAt(objective, at) + weight * tenthsAt(sum, at) ** 2) / 100),
            Infinity,
          );
        const text = [
          ...kinds.map((kind, k) => `${kind} x${k}`),
          `minimize ${print(objective)} + (${weight})*(${print(sum)})^2`,
          'subject to',
          ...rows.map(({ terms, sign, side }) => `${print(terms)} ${sign} ${side}/10`),
          ...kinds.map((kind, k) => `${RANGES[kind][0]} <= x${k} <= ${RANGES[kind][1]}`),
        ].join('\n');
        return { text, problem: () => readPop(text), least, isExact: !kinds.includes('real') };
      }),
  );
