"""The paper's claims, each with a verdict. The names in `__all__` are public."""

from zxgoi_oracle.claims.documents import report_to_json
from zxgoi_oracle.claims.ledger import Claim, ledger
from zxgoi_oracle.claims.markdown import ledger_to_markdown, report_to_markdown
from zxgoi_oracle.claims.verdicts import Judgement, Report, prove

__all__ = [
    "Claim", "Judgement", "Report", "ledger", "ledger_to_markdown", "prove", "report_to_json",
    "report_to_markdown",
]  # fmt: skip
