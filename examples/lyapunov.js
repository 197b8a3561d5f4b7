// A Lyapunov function for the Moore-Greitzer model of a jet engine, as in Parrilo (2000): it proves that every
// trajectory tends to the origin.
//   node examples/lyapunov.js
import { poly, real, solveSos, SosProgram } from 'polycert';

const [x, y] = [real('x'), real('y')];
const [dx, dy] = [poly`-${y} - 3/2*${x}^2 - 1/2*${x}^3`, poly`3*${x} - ${y}`];
const size = poly`${x}^2 + ${y}^2`;

for (const degree of [2, 4]) {
  const program = new SosProgram();
  const V = program.polynomial('V', [x, y], degree, { least: 2 });
  const rate = poly`${V.derivative(x)}*${dx} + ${V.derivative(y)}*${dy}`;
  // V grows with the distance from the origin, and falls along every trajectory that is not there.
  program.nonnegative(V.sub(size));
  program.nonnegative(rate.neg().sub(size));

  const { status, verified, substitute } = await solveSos(program);
  console.log(`degree ${degree}: ${verified ? 'proved' : status}`);
  if (verified) console.log(`V = ${substitute(V)}`);
}
