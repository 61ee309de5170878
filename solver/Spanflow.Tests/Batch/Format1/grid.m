function mpc = grid
% The case of the stored parts beside it. It has each kind of element and cost that a fingerprint covers.
% Every release must read those parts: never make them again.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1 3   0 0 0 0 1 1 0 230 1 1.1 0.9;
	2 2  40 0 1 0 1 1 0 230 1 1.1 0.9;
	3 1 120 0 0 0 2 1 0 230 1 1.1 0.9;
];
mpc.gen = [
	1 0 0 0 0 1 100 1 200 10;
	2 0 0 0 0 1 100 1 150  0;
];
mpc.gencost = [
	2 0 0 3 0.01 12   5    0   0    0;
	1 0 0 3 0     0 100 2500 150 4500;
];
mpc.branch = [
	1 2 0.01 0.1 0 100 0 120 0    0 1 -30 30;
	1 3 0.01 0.1 0  70 0  90 1.02 1 1 -30 30;
	2 3 0.01 0.1 0 100 0 120 0    0 1 -30 30;
];
mpc.dcline = [
	1 3 1 0 0 0 0 1 1 0 10 0 0 0 0 0.1 0.02;
];
