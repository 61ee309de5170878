function mpc = plain_5
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	2	0	1	1	0	1	1	1.1	0.9;
	2	1	20	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0	0	0	50	0	0	0	0	1	0	0;
	2	3	0.01	0.137	0	0	0	120	0	0	1	-360	360;
	1	3	0.01	0.2	0	0	0	0	0	0	1	-360	360;
	2	1	0.01	0.1	0	0	0	0	0	0	1	0	0;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	-5	0;
];
