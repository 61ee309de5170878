function mpc = negative_6
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	20	0	2	0	1	1	0	1	1	1.1	0.9;
	2	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	3	0	0	0	0	1	100	1	40	-20	0	0	0	0	0	0	0	0	0	0	0;
	2	0	0	0	0	1	100	1	100	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	3	0.02	0.2	0	0	0	60	0	0	1	-360	360;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	-10	0;
	2	0	0	3	0	-5	0;
];

%	fbus	tbus	status	Pf	Pt	Qf	Qt	Vf	Vt	Pmin	Pmax	QminF	QmaxF	QminT	QmaxT	loss0	loss1
mpc.dcline = [
	1	2	1	0	0	0	0	1	1	-40	40	0	0	0	0	0	0.03;
];

%	model	startup	shutdown	n	coefficients
mpc.dclinecost = [
	2	0	0	3	0.02	1	0;
];
