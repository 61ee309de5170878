function mpc = plain_3
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	2	1	-10	0	0	0	1	1	0	1	1	1.1	0.9;
	4	1	30	0	0	0	1	1	0	1	1	1.1	0.9;
	5	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	6	1	10	0	0	0	1	1	0	1	1	1.1	0.9;
	7	1	10	0	0	0	1	1	0	1	1	1.1	0.9;
	10	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	11	3	20	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	7	0	0	0	0	1	100	1	20	20	0	0	0	0	0	0	0	0	0	0	0;
	2	0	0	0	0	1	100	1	100	0	0	0	0	0	0	0	0	0	0	0	0;
	5	0	0	0	0	1	100	1	20	20	0	0	0	0	0	0	0	0	0	0	0;
	10	0	0	0	0	1	100	1	50	0	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	0	0	1	100	1	0	-30	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	0	0	1	100	1	Inf	0	0	0	0	0	0	0	0	0	0	0	0;
	11	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	2	4	0.002	0	0	0	0	0	0	0	1	-360	360;
	4	5	0	0.05	0	30	0	0	0	0	1	0	0;
	2	6	1E-05	0.0001	0	0	0	0	0	0	1	-360	360;
	6	7	0.02	0.2	0	80	0	0	0	0	1	-360	360;
	7	10	0	0.137	0	20	0	0	0	0	1	0	0;
	11	4	0	0.05	0	100	0	120	0	0	1	0	0;
	10	11	0	0	0	50	0	60	0	0	1	0	0;
	7	5	0.01	0.1	0	20	0	0	0	0	1	-360	360;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	2	0	0	3	0	20	0	0;
	2	0	0	3	0	10	0	0;
	2	0	0	3	0.05	20	100	0;
	1	0	0	2	0	0	20	200;
	2	0	0	3	0	0.001	0	0;
	2	0	0	3	1E-05	20	100	0;
	2	0	0	3	0.05	20	100	0;
];
