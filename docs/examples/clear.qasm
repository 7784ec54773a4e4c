OPENQASM 3.0;
include "stdgates.inc";
qubit q;
bit c = measure q;
while (c) { x q; c = measure q; }
