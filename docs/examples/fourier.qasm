OPENQASM 3.0;
include "stdgates.inc";
const int n = 3;
qubit[n] q;
for int i in [0:n - 1] {
  h q[i];
  for int j in [i + 1:n - 1] ctrl @ pow(1 / 2**(j - i)) @ z q[j], q[i];
}
