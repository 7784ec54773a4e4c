"""Quantum circuits as diagrams: what the OpenQASM and the Qiskit reader share."""
