# The public names. `lazy_loader` reads this list too.
from .audit_order.strategy import guided as guided
from .conformance.fuzzing.search import Fuzzing as Fuzzing, fuzz as fuzz
from .conformance.protocol.implementations import serve as serve
from .conformance.suite.runner import (
    Case as Case,
    Conformance as Conformance,
    Outcome as Outcome,
    conform as conform,
    read_known_failures as read_known_failures,
    write_known_failures as write_known_failures,
)
from .conformance.suite.vectors import (
    Vector as Vector,
    read_vectors as read_vectors,
    suite as suite,
)
from .conformance.traces.outcomes import Replay as Replay
from .conformance.traces.recording import TraceRecorder as TraceRecorder
from .conformance.traces.replaying import replay as replay
from .engine.arrays import to_numpy as to_numpy
from .engine.evaluation import evaluate as evaluate
from .equivalence import (
    Bound as Bound,
    Chain as Chain,
    Distance as Distance,
    Equivalence as Equivalence,
    Factor as Factor,
    Repair as Repair,
    Uncancelled as Uncancelled,
    Witness as Witness,
    equiv as equiv,
    equiv_steps as equiv_steps,
)
from .equivalence.folders.api import equiv_folders as equiv_folders
from .equivalence.folders.result import FilePair as FilePair, FolderEquivalence as FolderEquivalence
from .formats.common.context import Options as Options
from .formats.loading import Document as Document, load as load, read as read
from .formats.native.diagrams import (
    diagram_from_json as diagram_from_json,
    diagram_to_json as diagram_to_json,
)
from .formats.native.results import audit_to_json as audit_to_json, map_to_json as map_to_json
from .formats.networks.einsum import from_einsum as from_einsum
from .formats.networks.quimb import from_quimb as from_quimb
from .formats.pyzx.writer import diagram_to_pyzx as diagram_to_pyzx
from .report.conversion import dumps as dumps
from .report.equiv.junit import equiv_junit as equiv_junit
from .report.equiv.page import equiv_page as equiv_page
from .report.latex.folder import FigureRecorder as FigureRecorder
from .report.pages import (
    Recorder as Recorder,
    audit_page as audit_page,
    claims_page as claims_page,
    conformance_page as conformance_page,
)
from .report.svg import diagram_to_svg as diagram_to_svg
