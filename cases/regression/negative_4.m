function mpc = negative_4
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
	2	1	17.3	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	4	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	5	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	6	3	10	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	4	0	0	0	0	1	100	1	50	0	0	0	0	0	0	0	0	0	0	0	0;
	6	0	0	0	0	1	100	1	40	-20	0	0	0	0	0	0	0	0	0	0	0;
	5	0	0	0	0	1	100	1	300	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	3	0	0	0	41.7	0	30	0	0	1	0	0;
	2	5	0	0	0	0	0	0	0	0	1	0	0;
	1	6	0.002	0	0	200	0	30	0	0	1	-360	360;
	1	2	0.01	0.137	0	20	0	0	0	0	1	-360	360;
	6	3	0	0	0	80	0	60	0	0	1	0	0;
	1	4	0.01	0.1	0	0	0	0	0	0	1	-360	360;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	0	0;
	2	0	0	3	0.05	23.7	100;
	2	0	0	3	0	-5	0;
];
