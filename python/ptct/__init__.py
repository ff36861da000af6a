"""Schedule deteriorating jobs on identical machines, in exact arithmetic.

A job of rate α that starts at time s ends at (1+α)·s, and the sum of completion times is to be
least. Variants have other objectives, weights, base times or start times; see `Instance`.
Exact values are Fractions, and jobs count from 0.

>>> import ptct
>>> ptct.solve([3, 3, 5], machines=2, epsilon=0).total
Fraction(26, 1)
>>> ptct.grade([3, 3, 5], [[0, 2], [1]], machines=2, epsilon=0).ratio_at_most
Fraction(16, 13)
>>> ptct.solve([3, 3, 5], machines=2, epsilon=0, objective="makespan").value
Fraction(16, 1)
"""

from ._certificates import Certificate, CertificateRejected, Proof, check
from ._instances import generate, read_instance
from ._native import VERSION as _VERSION
from ._native import Instance
from ._records import Report, records, report
from ._solving import Grade, Result, grade, solve
from ._studies import AlgorithmFailed, Study, WorstCase, study, worst_case

__version__: str = _VERSION

__all__ = [
    "AlgorithmFailed",
    "Certificate",
    "CertificateRejected",
    "Grade",
    "Instance",
    "Proof",
    "Report",
    "Result",
    "Study",
    "WorstCase",
    "check",
    "generate",
    "grade",
    "read_instance",
    "records",
    "report",
    "solve",
    "study",
    "worst_case",
]
