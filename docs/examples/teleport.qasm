// Teleports q[0] to q[2], if q[1] and q[2] start at 0.
OPENQASM 2.0;
include "qelib1.inc";
gate bell a, b { h a; cx a, b; }
qreg q[3];
creg phase[1];
creg flip[1];
bell q[1], q[2];
cx q[0], q[1];
h q[0];
measure q[0] -> phase[0];
measure q[1] -> flip[0];
if (flip == 1) x q[2];
if (phase == 1) p(pi) q[2];
