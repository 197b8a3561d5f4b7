function mpc = triangle3
% Three buses in a ring. The cheap unit's way to the load is congested, and the first relaxation is not tight.
mpc.version = '2';
mpc.baseMVA = 100;
% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1 3  90 30 0 0 1 1 0 230 1 1.08 0.92;
  2 2 120 35 0 0 1 1 0 230 1 1.08 0.92;
  3 2 100 45 0 0 1 1 0 230 1 1.08 0.92;
];
% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1 0 0 500 -500 1 100 1 600 0;
  2 0 0 500 -500 1 100 1 600 0;
  3 0 0 500 -500 1 100 1   0 0;
];
% from to r x b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
  1 3 0.05 0.55 0.40  0 0 0 0 0 1 -40 40;
  3 2 0.03 0.70 0.60 45 0 0 0 0 1 -40 40;
  1 2 0.04 0.85 0.25  0 0 0 0 0 1 -40 40;
];
mpc.gencost = [
  2 0 0 3 0.12 8 0;
  2 0 0 3 0.06 2 0;
  2 0 0 3 0    0 0;
];
