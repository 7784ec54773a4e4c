"""A peephole optimiser with a fault: it cancels two CNOTs that point in opposite directions."""

import re
import sys


def shape(line):
    name, *qubits = re.findall(r"\w+", line)
    return name, set(qubits)


kept = []
for line in sys.stdin:
    if kept and line.startswith(("h ", "x ", "cx ", "cz ")) and shape(line) == shape(kept[-1]):
        kept.pop()
    else:
        kept.append(line)
print(*kept, sep="", end="")
