OPENQASM 3.0;
include "stdgates.inc";
input float[64] theta;
qubit q;
bit c;
ry(theta) q;
c = measure q;
