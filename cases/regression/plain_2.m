function mpc = plain_2
% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	2	3	30	0	0	0	1	1	0	1	1	1.1	0.9;
	3	1	10	0	0	0	1	1	0	1	1	1.1	0.9;
	4	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
	6	1	0	0	0	0	1	1	0	1	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	6	0	0	0	0	1	100	1	50	0	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	0	0	1	100	1	20	20	0	0	0	0	0	0	0	0	0	0	0;
	1	0	0	0	0	1	100	1	60	10	0	0	0	0	0	0	0	0	0	0	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	2	3	0	0.2	0	30	0	120	0	0	1	0	0;
	1	4	0	1E-06	0	100	0	60	1.05	0	1	0	0;
	1	6	0.01	0.2	0	0	0	30	0	0	1	-360	360;
	6	4	0.001	-0.02913	0	20	0	0	0	0	1	-1	30;
	1	3	0.02	0.05	0	50	0	0	1.05	0	1	0	0;
];

%	model	startup	shutdown	n	coefficients
mpc.gencost = [
	1	0	0	5	0	0	20	400	40	1100	60	1800	80	2500;
	2	0	0	3	0	30	0	0	0	0	0	0	0	0;
	2	0	0	3	0	20	0	0	0	0	0	0	0	0;
];
