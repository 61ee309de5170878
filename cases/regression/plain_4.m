function mpc = plain_4
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	2	1	10	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	0	0	1	100	1	Inf	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	2	1	0.02	0.05	0	30	0	0	0	0	1	-360	360;
	1	2	0.01	0.137	0	200	0	0	0	0	1	-360	360;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	1	0	0	3	0	0	20	400	40	800;
];

%	fbus	tbus	status	Pf	Pt	Qf	Qt	Vf	Vt	Pmin	Pmax	QminF	QmaxF	QminT	QmaxT	loss0	loss1
mpc.dcline = [
	2	2	1	0	0	0	0	1	1	-40	40	0	0	0	0	0	0.03;
];
