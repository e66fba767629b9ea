"""The coverage audit: how it is run, what it finds, and that in words."""

from bootlab.studies.audit.result import Audit
from bootlab.studies.audit.run import audit, stream_audit

__all__ = ["Audit", "audit", "stream_audit"]
