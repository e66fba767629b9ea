from dataclasses import dataclass, field

from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array
from bootlab.processes.innovations import MULTIPLIERS
from bootlab.schemes.blocks import BlockScheme
from bootlab.schemes.registry import register_scheme
from bootlab.schemes.wild import scaled


@dataclass(frozen=True)
class BlockWild(BlockScheme):
    """The wild bootstrap with one multiplier for each block of dates.

    It is here to be seen failing: its variance of a covariance grows with the block length without
    bound (Brüggemann, Jentsch and Trenkler 2014, section 4.3).
    """

    multiplier: str = field(default="normal", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.choice(self.multiplier, "multiplier", MULTIPLIERS)

    @property
    def in_words(self) -> str:
        return f"a wild bootstrap with one {self.multiplier} multiplier for each block of {self.length} dates"

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        n, length = len(residuals), self._length(len(residuals))
        by_block = MULTIPLIERS[self.multiplier].draw((n_resamples, -(-n // length)), rng)
        return scaled(residuals, by_block.repeat(length, axis=1)[:, :n])


register_scheme("block_wild", "blockwise wild", BlockWild)
