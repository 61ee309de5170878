function mpc = negative_12
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	2	3	0	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
	4	1	20	0	0	0	1	1	0	1	1	1.1	0.9;
	5	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	6	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	4	0	0	0	0	1	100	1	50	0	0	0	0	0	0	0	0	0	0	0	0;
	3	0	0	0	0	1	100	1	Inf	0	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
	1	0	0	0	0	1	100	1	100	0	0	0	0	0	0	0	0	0	0	0	0;
	5	0	0	0	0	1	100	1	300	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0	0.1	0	30	0	120	0	0	1	-360	360;
	1	3	1E-05	0.0001	0	0	0	0	0	0	1	0	0;
	3	5	-0.003	0.1	0	60	0	0	0	0	1	-1	30;
	5	6	0.01	0.05	0	0	0	30	0	0	1	0	0;
	5	2	0.01	0.2	0	80	0	60	0	0	1	-360	360;
	3	6	0.01	0.2	0	0	0	0	0	0	1	-360	360;
	1	5	0.001	-0.02913	0	0	0	0	0	0	1	0	0;
	2	4	0	0.2	0	20	0	0	0	0	1	0	0;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	0	0	0	0	0	0	0	0	0;
	2	0	0	3	0	20	0	0	0	0	0	0	0	0;
	2	0	0	3	0	-10	0	0	0	0	0	0	0	0;
	1	0	0	5	0	0	20	200	40	400	60	600	80	1000;
	2	0	0	3	0	-5	0	0	0	0	0	0	0	0;
];
