"""A program that knows the maps of bare wires, and misbehaves as told when there are two."""

import itertools
import json
import os
import subprocess
import sys
import time


def say(text):
    print(text if isinstance(text, str) else json.dumps(text), flush=True)


def note(pid, path):
    with open(path, "a") as file:
        print(pid, file=file)


def entries(diagram):
    for bits in itertools.product("01", repeat=len(diagram["inputs"])):
        on = dict(zip(diagram["inputs"], bits, strict=True))
        yield {
            "out": "".join(map(on.get, diagram["outputs"])),
            "in": "".join(bits),
            "re": 1,
            "im": 0,
        }


def misbehave(how, answer, path):
    if how.startswith("child"):
        sleeper = [sys.executable, "-S", "-c", "import time; time.sleep(60)"]
        note(subprocess.Popen(sleeper, start_new_session="session" in how).pid, path)
    if how in ("hang", "always-hang", "child-hang", "child-session-hang"):
        time.sleep(60)
    if how in ("exit", "child-exit"):
        print("last words", file=sys.stderr, flush=True)
        os._exit(7)
    if how == "close":
        os.close(1)
        time.sleep(60)
    while how.startswith("flood"):
        stream = sys.stderr if how == "flood-errors" else sys.stdout
        stream.write({"flood-lines": "y\n", "flood-blanks": "\n"}.get(how, "x") * 65536)
    if how == "noise":
        print("noise\n" * 100_000, file=sys.stderr)
    if how == "bytes":
        os.write(1, b"\xff\xfe\x1b[2J\n")
    return {
        "rubbish": "Loading…",
        "list": "[1, 2]",
        "deep": "[" * 100_000,
        "wrong-id": {**answer, "id": -1},
        "empty": {"id": answer["id"]},
        "nan": {**answer, "entries": [{"out": "00", "in": "00", "re": float("nan"), "im": 0}]},
        "wrong": {**answer, "entries": []},
        "error": {"id": answer["id"], "error": "\x1b[2J<b>&\x00\ud800"},
        "refused": {"id": answer["id"], "refused": "no"},
        "unsupported": {"id": answer["id"], "unsupported": "two wires"},
    }.get(how, answer)


def main(how, path):
    note(os.getpid(), path)
    for line in sys.stdin:
        request = json.loads(line)
        if request["op"] == "hello":
            if how == "mute":
                time.sleep(60)
            hello = {"protocol": 2 if how == "future" else 1, "name": how, "levels": [1]}
            say("Welcome!" if how == "banner" else hello)
            continue
        answer = {"id": request["id"], "entries": list(entries(request["diagram"]))}
        two = len(request["diagram"]["inputs"]) == 2
        say(misbehave(how, answer, path) if two or how == "always-hang" else answer)
    if how == "linger":
        time.sleep(60)


if __name__ == "__main__":
    main(*sys.argv[1:])
