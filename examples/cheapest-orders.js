// The cheapest orders that close a network's gap: start from those that `auto` chose, and lower each family in turn.
import { fileURLToPath } from 'node:url';
import { bound, solve } from 'polycert';
import { load } from 'polycert/node';

const { problem } = await load(fileURLToPath(new URL('valley7.m', import.meta.url)));
const { upperBound: cost } = await solve(problem);
const closes = ({ lowerBound }) => lowerBound >= cost * (1 - 1e-4);
const show = (label, { lowerBound, relaxation }) =>
  console.log(`${label}: bound ${lowerBound.toFixed(2)} with ${relaxation.moments} moments`);

show('lowest orders', await bound(problem));
let best = await bound(problem, { order: 'auto' });
let { orders } = best;
show(`auto, ${Object.keys(orders).length} constraints raised`, best);

const familyOf = (name) => name.split('_')[0];
for (const family of new Set(Object.keys(orders).map(familyOf))) {
  const fewer = Object.fromEntries(Object.entries(orders).filter(([name]) => familyOf(name) !== family));
  const result = await bound(problem, { order: fewer });
  if (closes(result)) [orders, best] = [fewer, result];
}
show(`only ${[...new Set(Object.keys(orders).map(familyOf))].join(' and ')}`, best);
