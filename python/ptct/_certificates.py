"""Certificates, and their check."""

from dataclasses import dataclass, field
from fractions import Fraction

from . import _native
from ._common import Brief, FilePath, PerJob, Rates, Start

_AS_TOTAL = Fraction(-1)


@dataclass(frozen=True)
class Certificate:
    """A schedule and a proof of a lower bound, as JSON text. Trust it only after `check`."""

    text: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Writes the file that `check` and `ptct check` read."""
        _native.write_file(path, self.text)


@dataclass(frozen=True, repr=False)
class Proof(Brief):
    """What a valid certificate proves: a schedule has this value, and none is below this bound.

    Both are of the `objective`. `total` is the schedule's plain sum of completion times.
    """

    total: Fraction
    lower_bound: Fraction
    objective: str = "total-completion"
    value: Fraction = _AS_TOTAL

    def __post_init__(self) -> None:
        if self.value is _AS_TOTAL:
            object.__setattr__(self, "value", self.total)


class CertificateRejected(ValueError):
    """A step of the certificate does not hold for the instance. The message names it."""


def check(
    rates: Rates,
    certificate: Certificate | FilePath,
    machines: int | None = None,
    *,
    t0: Start | None = None,
    objective: str | None = None,
    weights: PerJob | None = None,
    base_times: PerJob | None = None,
) -> Proof:
    """Verifies a certificate, or its file, in exact arithmetic, or raises CertificateRejected."""
    instance = _native.Instance(
        rates, machines, t0=t0, objective=objective, weights=weights, base_times=base_times
    )
    if certificate is None:
        raise TypeError("there is no certificate; ask solve or grade for one with certificate=True")
    if not isinstance(certificate, Certificate):
        certificate = Certificate(_native.read_certificate(certificate))
    (total, lower_bound, value), rejection = _native.check(instance, certificate.text)
    if rejection is not None:
        raise CertificateRejected(f"the certificate is rejected at {rejection}")
    return Proof(total, lower_bound, instance.objective, value)
