"""The one error and the named warnings that bootlab raises."""


class InputError(ValueError):
    """The data or an option cannot be used. The message names the cause and the fix."""


class BootlabWarning(UserWarning):
    """Base class of every bootlab warning."""


class StabilityWarning(BootlabWarning):
    """A fitted VAR has a root on or outside the unit circle."""


class EstimationWarning(BootlabWarning):
    """An estimate is on a boundary, rests on a short sample or did not converge."""


class IdentificationWarning(BootlabWarning):
    """There is too little GARCH in the residuals to identify the shocks."""


class ResampleWarning(BootlabWarning):
    """Some resamples gave no usable statistic, or a scheme had to fall back."""
