"""The pages that `--html` writes. Each is one file that works offline."""

from zxgoi_oracle.report.audit_page import audit_page
from zxgoi_oracle.report.claims_page import claims_page
from zxgoi_oracle.report.conformance_page import conformance_page
from zxgoi_oracle.report.recording import Recorder

__all__ = ["Recorder", "audit_page", "claims_page", "conformance_page"]
