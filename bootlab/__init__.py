"""Bootstrap inference for time series with volatility clustering.

`textbook.py` has the whole method in plain NumPy; the fast code starts at `inference/bootstrap.py`.
The public API is `__all__` here and in `theory`, `designs` and `studies`. Other modules may change.
"""

from bootlab import _moved, studies, textbook, theory
from bootlab.data.builtin import load_data
from bootlab.data.joining import join_tables
from bootlab.data.preparation import prepare
from bootlab.errors import (
    BootlabWarning,
    DataWarning,
    EstimationWarning,
    IdentificationWarning,
    InputError,
    OutlierWarning,
    ResampleWarning,
    StabilityWarning,
    UnitRootWarning,
)
from bootlab.files.reader import read_table
from bootlab.identification.garch import identify_garch
from bootlab.identification.long_run import identify_long_run
from bootlab.identification.protocol import Identification
from bootlab.identification.proxy import identify_proxy
from bootlab.identification.registry import identify, named_identifications, register_identification
from bootlab.identification.volatility_break import identify_break
from bootlab.inference.bands import bands
from bootlab.inference.bootstrap import bootstrap
from bootlab.inference.delta import delta_method
from bootlab.inference.draws import Draws
from bootlab.inference.forecasts import forecast
from bootlab.inference.hypothesis_tests import arch_test, granger_test, instantaneous_test, portmanteau_test
from bootlab.inference.interval import Interval
from bootlab.inference.projections import local_projections
from bootlab.inference.series import bootstrap_statistic, resample
from bootlab.models.garch import fit_garch
from bootlab.models.spectra import autocorrelation, periodogram, spectrum, yule_walker
from bootlab.models.var_estimation import fit_var, lag_criteria
from bootlab.processes.innovations import Normal, SkewedChi2, StudentT
from bootlab.processes.linear import VarProcess, VmaProcess
from bootlab.processes.volatility import Agarch, Egarch, Garch, Gjr, StochasticVolatility
from bootlab.schemes.block_wild import BlockWild
from bootlab.schemes.circular_block import CircularBlock
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.schemes.hybrid import Hybrid
from bootlab.schemes.iid import IID
from bootlab.schemes.likelihood_block import LikelihoodBlock
from bootlab.schemes.markov import Markov
from bootlab.schemes.moving_block import MovingBlock
from bootlab.schemes.pairwise import Pairwise
from bootlab.schemes.parametric import Parametric
from bootlab.schemes.registry import named_schemes, register_scheme
from bootlab.schemes.sieve import Sieve
from bootlab.schemes.stationary_block import StationaryBlock
from bootlab.schemes.wild import Wild
from bootlab.studies import designs
from bootlab.studies.audit import audit, stream_audit
from bootlab.studies.coverage import CoverageStudy, Method, Target
from bootlab.studies.engine import run_study, stream_study
from bootlab.studies.executors import open_executor
from bootlab.studies.tally import score

__version__ = "0.3.0"

_moved.answer_to_old_names()

__all__ = [
    "IID",
    "Agarch",
    "BlockWild",
    "BootlabWarning",
    "CircularBlock",
    "CoverageStudy",
    "DataWarning",
    "Draws",
    "Egarch",
    "EstimationWarning",
    "Garch",
    "GarchResidual",
    "Gjr",
    "Hybrid",
    "Identification",
    "IdentificationWarning",
    "InputError",
    "Interval",
    "LikelihoodBlock",
    "Markov",
    "Method",
    "MovingBlock",
    "Normal",
    "OutlierWarning",
    "Pairwise",
    "Parametric",
    "ResampleWarning",
    "Sieve",
    "SkewedChi2",
    "StabilityWarning",
    "StationaryBlock",
    "StochasticVolatility",
    "StudentT",
    "Target",
    "UnitRootWarning",
    "VarProcess",
    "VmaProcess",
    "Wild",
    "arch_test",
    "audit",
    "autocorrelation",
    "bands",
    "bootstrap",
    "bootstrap_statistic",
    "delta_method",
    "designs",
    "fit_garch",
    "fit_var",
    "forecast",
    "granger_test",
    "identify",
    "identify_break",
    "identify_garch",
    "identify_long_run",
    "identify_proxy",
    "instantaneous_test",
    "join_tables",
    "lag_criteria",
    "load_data",
    "local_projections",
    "named_identifications",
    "named_schemes",
    "open_executor",
    "periodogram",
    "portmanteau_test",
    "prepare",
    "read_table",
    "register_identification",
    "register_scheme",
    "resample",
    "run_study",
    "score",
    "spectrum",
    "stream_audit",
    "stream_study",
    "studies",
    "textbook",
    "theory",
    "yule_walker",
]
