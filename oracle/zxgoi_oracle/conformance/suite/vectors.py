"""The vectors of the suite and their files. `spec/conformance.md` defines both."""

from __future__ import annotations

import gzip
import json
import os
import zlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from io import BytesIO
from operator import attrgetter
from pathlib import Path
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol import messages
from zxgoi_oracle.conformance.protocol.messages import Hello, Message
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.common.limits import MAX_FILE_BYTES
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.versions import read_version
from zxgoi_oracle.formats.records import laid_out, read_file, require_version
from zxgoi_oracle.support.files import spec_folder


@dataclass(frozen=True)
class Vector:
    """A request and its right answer. A rounded answer may be off by `tolerance` in each value."""

    name: str
    level: int
    tags: tuple[str, ...]
    needs: tuple[str, ...]
    catches: str
    request: Message
    expected: Message
    tolerance: float | None = None
    rounded: bool = False  # whether the expected values are, so that no answer can be exact

    def lacking(self, hello: Hello) -> str | None:
        """Why the vector is not for this implementation, if it is not."""
        for level in (self.level, messages.OPERATIONS[self.request["op"]]):
            if level not in hello.levels:
                return f"level {level} is not declared"
        needs = (*self.needs, "exact") if "variables" in self.needs else self.needs
        missing = [need for need in needs if need not in hello.capabilities]
        return f"the capability {missing[0]} is not declared" if missing else None

    def values(self, answer: Message) -> dict[Any, Any]:
        """What an answer says, by entry, term or property. Raises InvalidInput if malformed."""
        root = Node(answer)
        if "entries" in self.expected:
            return dict(states.entries_from_json(root.get("entries"), self._booleans()))
        if "state" in self.expected:
            return dict(states.state_from_json(root.get("state"), self._booleans()).items())
        if "refused" in self.expected:
            return {"refused": "refused" in answer}
        if "polarity" in self.expected:
            return {"polarity": root.get("polarity").integer()}
        return {name: root.get(name).flag() for name in messages.PROPERTIES}

    def to_json(self) -> Message:
        """Members that have their default are left out."""
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in vars(self).items()
            if value is not None and value is not False and value != ()
        }

    def _booleans(self) -> list[str]:
        names = Node(self.request).get("diagram").get("booleans", [])
        return [name.text() for name in names.elements()]


def suite() -> list[Vector]:
    """The vectors that ship in `spec/vectors`: level by level, and in each the plain ones first."""
    texts = map(text_of, files_in(spec_folder() / "vectors"))
    # The tests check these files, and checking them here would cost each run a second.
    listed = [_trusted(**vector) for text in texts for vector in json.loads(text)["vectors"]]
    return sorted(listed, key=attrgetter("level"))


def files_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.json")) + sorted(folder.glob("families/*.json.gz"))


def text_of(path: Path) -> str:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as stream:
        return str(stream.read())


def read_vectors(*paths: str | os.PathLike[str]) -> list[Vector]:
    return [vector for path in paths for vector in read_file(_unpacked(path), _vectors)]


def vectors_text(vectors: Iterable[Vector]) -> str:
    vectors = list(vectors)
    document = {
        "zxgoi_vectors": 2 if any("dimensions" in vector.needs for vector in vectors) else 1,
        "protocol": messages.VERSION,
        "vectors": [vector.to_json() for vector in vectors],
    }
    return laid_out(document, {"vectors"}) + "\n"


def select(
    vectors: Sequence[Vector],
    levels: Collection[int] = (),
    tags: Collection[str] = (),
    names: Collection[str] = (),
    without: Collection[str] = (),
) -> list[Vector]:
    """Those at any of `levels`, with any of `tags`, any of `names`, and no tag of `without`.

    A name may hold wildcards. An empty filter lets all through, but a misspelt one is refused.
    """

    def named(vector: Vector, pattern: str) -> bool:
        return vector.name == pattern or fnmatchcase(vector.name, pattern)

    known = sorted({tag for vector in vectors for tag in vector.tags})
    for tag in (*tags, *without):
        if tag not in known:
            raise InvalidInput(f"no vector has the tag {tag!r}; the tags are {', '.join(known)}")
    for pattern in names:
        if not any(named(vector, pattern) for vector in vectors):
            raise InvalidInput(f"no vector is named {pattern!r}; --list shows the names")
    chosen = [
        vector
        for vector in vectors
        if (not levels or vector.level in levels)
        and (not tags or any(tag in tags for tag in vector.tags))
        and (not names or any(named(vector, pattern) for pattern in names))
        and not any(tag in without for tag in vector.tags)
    ]
    if not chosen:
        raise InvalidInput("no vector passes all the filters")
    return chosen


def _trusted(tags: list[str], needs: Sequence[str] = (), **others: Any) -> Vector:
    return Vector(tags=tuple(tags), needs=tuple(needs), **others)


def _unpacked(path: str | os.PathLike[str]) -> Any:
    if not os.fspath(path).endswith(".gz"):
        return path
    try:
        with gzip.open(path) as packed:
            stream = BytesIO(packed.read(MAX_FILE_BYTES + 1))
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidInput(f"{os.fspath(path)}: cannot unpack it: {reason}") from None
    stream.name = os.fspath(path)
    return stream


def _vectors(root: Node) -> list[Vector]:
    if not isinstance(root.value, dict) or not root.has("zxgoi_vectors"):
        root.fail('this is no file of vectors: it has no member "zxgoi_vectors"')
    read_version(root.get("zxgoi_vectors"))
    require_version(root, "protocol", messages.VERSION, "file of vectors")
    return [_vector(node) for node in root.get("vectors").elements()]


def _vector(node: Node) -> Vector:
    level, request, tolerance = node.get("level"), node.get("request"), node.get("tolerance", None)
    if level.integer() not in messages.LEVELS:
        level.fail(f"the levels are 1 to {len(messages.LEVELS)}")
    if request.get("op").text() not in messages.OPERATIONS:
        request.get("op").fail(f"the operations are {', '.join(messages.OPERATIONS)}")
    if tolerance.value is not None and tolerance.real() < 0:
        tolerance.fail("a tolerance is not negative")
    expected = node.get("expected")
    vector = Vector(
        node.get("name").text(),
        level.value,
        tuple(tag.text() for tag in node.get("tags", []).elements()),
        tuple(need.text() for need in node.get("needs", []).elements()),
        node.get("catches", "").text(),
        request.value,
        {key: member.value for key, member in expected.members().items()},
        tolerance.value,
        node.get("rounded", False).flag(),
    )
    expected.within(vector.values, vector.expected)
    return vector
