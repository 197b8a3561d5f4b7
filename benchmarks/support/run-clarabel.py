"""Solves a CBF file of polycert's with Clarabel, and prints its answer as JSON. Reading the file is not timed."""
import json
import math
import resource
import sys
import time

import clarabel
import numpy
from scipy import sparse

CONES = {"L=": clarabel.ZeroConeT, "L+": clarabel.NonnegativeConeT, "Q": clarabel.SecondOrderConeT}

with open(sys.argv[1]) as file:
    paragraphs = [text.split("\n") for text in file.read().strip().split("\n\n")]
sections = {keyword: [line.split() for line in lines] for keyword, *lines in paragraphs}


def listed(keyword):
    """The lines of a section, after its count."""
    return sections.get(keyword, [])[1:]


# Clarabel wants b - Ax in the cones, and a matrix as its upper triangle by columns, scaled to keep inner products.
cones = [CONES[domain](int(size)) for domain, size in listed("CON")]
starts = [sum(int(size) for _, size in listed("CON"))]
for (size,) in listed("PSDCON"):
    cones.append(clarabel.PSDTriangleConeT(int(size)))
    starts.append(starts[-1] + math.comb(int(size) + 1, 2))


def packed(block, i, j, value):
    return starts[int(block)] + math.comb(int(i) + 1, 2) + int(j), float(value) * (1 if i == j else math.sqrt(2))


entries = [(int(column), int(row), float(value)) for row, column, value in listed("ACOORD")]
entries += [(int(column), *packed(block, *entry)) for block, column, *entry in listed("HCOORD")]
columns, rows, values = zip(*entries)
n = int(sections["VAR"][0][0])
a = -sparse.csc_matrix((values, (rows, columns)), shape=(starts[-1], n))
b = numpy.zeros(starts[-1])
for row, value in listed("BCOORD") + [packed(*entry) for entry in listed("DCOORD")]:
    b[int(row)] = float(value)
sense = 1 if sections["OBJSENSE"] == [["MIN"]] else -1
c = numpy.zeros(n)
for column, value in listed("OBJACOORD"):
    c[int(column)] = sense * float(value)
# With costs as large as a network's, Clarabel breaks down early and far from the optimum.
unit = max(1, abs(c).max())
c /= unit

settings = clarabel.DefaultSettings()
settings.verbose = False
settings.max_threads = 1
settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-7
# The blocks are cliques already.
settings.chordal_decomposition_enable = False


def clocks():
    return numpy.array([time.perf_counter(), resource.getrusage(resource.RUSAGE_SELF).ru_utime])


began = clocks()
solution = clarabel.DefaultSolver(sparse.csc_matrix((n, n)), c, a, b, cones, settings).solve()
wall, user = clocks() - began
constant = float(sections.get("OBJBCOORD", [[0]])[0][0])
objectives = [sense * unit * value + constant for value in (solution.obj_val, solution.obj_val_dual)]
finite = [value if math.isfinite(value) else None for value in objectives]
print(json.dumps({"verdict": str(solution.status), "values": finite, "wall": wall, "user": user}))
