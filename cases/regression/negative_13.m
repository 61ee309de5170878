function mpc = negative_13
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	20	0	0	0	1	1	0	1	1	1.1	0.9;
	2	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	4	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	5	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
	6	3	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	7	3	0	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	2	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	0	0	1	100	1	40	-20	0	0	0	0	0	0	0	0	0	0	0;
	7	0	0	0	0	1	100	1	20	20	0	0	0	0	0	0	0	0	0	0	0;
	6	0	0	0	0	1	100	1	Inf	0	0	0	0	0	0	0	0	0	0	0	0;
	6	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0.01	0.05	0	0	0	0	0	0	1	-360	360;
	2	4	0.01	0.137	0	41.7	0	0	1.05	0	1	-1	30;
	2	6	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	6	7	0.01	0.137	0	0	0	30	0	0	1	-3	3;
	5	2	0.01	0.2	0	200	0	60	0	0	1	-360	360;
	1	5	0	0	0	20	0	60	0	0	1	-360	360;
	1	5	0	0	0	20	0	60	0	0	1	-360	360;
	6	2	0	0.1	0	0	0	60	0	0	1	0	0;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	0	0;
	2	0	0	3	0	-5	0;
	2	0	0	3	0	20	0;
	2	0	0	3	1E-05	23.7	100;
	2	0	0	3	0.05	23.7	100;
];
