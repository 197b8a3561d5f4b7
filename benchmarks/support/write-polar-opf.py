"""Writes a PGLib case as an .nl file, in the polar form and with the flat start of the library's baseline."""
import cmath
import math
import re
import sys
from collections import defaultdict

import pyomo.environ as pyo

with open(sys.argv[1]) as file:
    text = re.sub(r"%.*", "", file.read())


def matrix(name):
    rows = re.search(rf"mpc\.{name} = \[(.*?)\]", text, re.S)[1].split(";")
    return [[float(word) for word in row.split()] for row in rows if row.strip()]


base = float(re.search(r"mpc\.baseMVA = (.*);", text)[1])
model = pyo.ConcreteModel()
model.x = pyo.VarList()
model.rows = pyo.ConstraintList()


def variable(lower, upper, start=0):
    x = model.x.add()
    x.bounds = (lower, upper)
    x.set_value(min(max(start, lower), upper))
    return x


buses = [bus for bus in matrix("bus") if bus[1] != 4]
size = {bus[0]: variable(bus[12], bus[11], 1) for bus in buses}
angle = {bus[0]: 0 if bus[1] == 3 else variable(-math.inf, math.inf) for bus in buses}
active, reactive = defaultdict(list), defaultdict(list)

costs = []
for unit, cost in zip(matrix("gen"), matrix("gencost")):
    if unit[7] > 0:
        p = variable(unit[9] / base, unit[8] / base)
        active[unit[0]].append(p)
        reactive[unit[0]].append(variable(unit[4] / base, unit[3] / base))
        costs += [c * (base * p) ** power for power, c in enumerate(reversed(cost[4:])) if c != 0]
model.cost = pyo.Objective(expr=sum(costs))


def add_end(near, far, own, mutual, rating):
    p, q = variable(-rating, rating), variable(-rating, rating)
    square, product, turn = size[near] ** 2, size[near] * size[far], angle[near] - angle[far]
    model.rows.add(p == own.real * square + product * (mutual.real * pyo.cos(turn) + mutual.imag * pyo.sin(turn)))
    model.rows.add(q == -own.imag * square + product * (mutual.real * pyo.sin(turn) - mutual.imag * pyo.cos(turn)))
    model.rows.add(p**2 + q**2 <= rating**2)
    active[near].append(-p)
    reactive[near].append(-q)


for start, end, r, x, charging, rating, _, _, ratio, shift, status, least, most in matrix("branch"):
    if status > 0:
        y, tap = 1 / complex(r, x), cmath.rect(ratio or 1, math.radians(shift))
        add_end(start, end, (y + 0.5j * charging) / abs(tap) ** 2, -y / tap.conjugate(), rating / base)
        add_end(end, start, y + 0.5j * charging, -y / tap, rating / base)
        model.rows.add((math.radians(least), angle[start] - angle[end], math.radians(most)))

for number, _, p, q, conductance, susceptance, *_ in buses:
    model.rows.add(sum(active[number]) == (p + conductance * size[number] ** 2) / base)
    model.rows.add(sum(reactive[number]) == (q - susceptance * size[number] ** 2) / base)
model.write(sys.argv[2])
