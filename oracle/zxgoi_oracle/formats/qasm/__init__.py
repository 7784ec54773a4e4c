"""OpenQASM 2, and the part of OpenQASM 3 that Qiskit exports."""
