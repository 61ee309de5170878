function mpc = negative_9
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	2	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	6	1	0	0	2	0	1	1	0	1	1	1.1	0.9;
	7	1	20	0	0	0	1	1	0	1	1	1.1	0.9;
	10	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	12	1	17.3	0	0	0	1	1	0	1	1	1.1	0.9;
	13	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	2	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
	10	0	0	0	0	1	100	1	40	-20	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0.01	0.05	0	20	0	120	0	0	1	0	0;
	1	3	0.02	0.1	0	0	0	0	0	0	1	-360	360;
	6	7	0	0.2	0	50	0	30	0	0	1	-360	360;
	6	10	0.02	0.137	0	100	0	120	0	0	1	0	0;
	2	12	0.01	0.05	0	200	0	0	0	0	1	0	0;
	12	13	0.01	0.1	0	50	0	0	0	0	1	0	0;
	12	3	0.01	0.1	0	20	0	30	0	0	1	-360	360;
	1	10	0.01	0.1	0	200	0	60	0	0	1	0	0;
	2	13	0.01	0.05	0	20	0	30	0	0	1	0	0;
	6	12	0	0.05	0	50	0	0	0	0	1	-360	360;
	12	3	0.01	0.1	0	20	0	30	0	0	1	-360	360;
	2	12	0.001	-0.02913	0	0	0	120	0	0	1	-3	3;
	1	7	0.01	0.1	0	41.7	0	0	0	2	1	-360	2;
	2	13	0.01	0.05	0	20	0	30	0	0	1	0	0;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	0	0;
	2	0	0	3	0	20	0;
];
