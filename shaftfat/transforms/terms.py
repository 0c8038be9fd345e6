"""Terms and their inverses, scaled so that y¹⁰ or e^900 neither overflows nor loses r.

A term is taken relative to a reference: (t/ref)ⁿ, (lg t/ref)ⁿ or e^(n(t − ref)). The reference
is the point where the term is largest, so every scaled value lies between −1 and 1.
"""

import numpy as np

from shaftfat.arrays import Array
from shaftfat.transforms.catalogue import EXP, EXPONENT, HIGHEST_POWER, KIND, LOG, TERMS

_LN10 = np.log(10.0)

# For each term, its row among the six references that scaled_terms finds.
_REFERENCE_ROW = np.where(KIND == EXP, 4, 2 * KIND) + (EXPONENT < 0)


def lg(values: Array) -> Array:
    """log₁₀, with NaN at zero too."""
    return np.log10(np.where(values > 0, values, np.nan))


@np.errstate(all="ignore")
def scaled_terms(values: Array) -> tuple[Array, Array]:
    """All terms (42, n, k) of k sets of n values (n, k), and their references (42, k).

    A term that is undefined at any value of a set holds NaN there.
    """
    bases = np.array([values, lg(values)])
    sizes = np.abs(bases)
    references = np.empty((6, values.shape[1]))
    largest = sizes.max(axis=1)
    references[0:4:2] = largest + (largest == 0)
    references[1:4:2] = sizes.min(axis=1)
    references[4], references[5] = values.max(axis=0), values.min(axis=0)

    terms = np.empty((len(TERMS), *values.shape))
    powers = terms[:-2].reshape(HIGHEST_POWER, 4, *values.shape)
    np.divide(bases, references[0:4:2, None], out=powers[0, 0::2])
    np.divide(references[1:4:2, None], bases, out=powers[0, 1::2])
    for n in range(1, HIGHEST_POWER):
        np.multiply(powers[n - 1], powers[0], out=powers[n])
    np.exp(values - references[4], out=terms[-2])
    np.exp(references[5] - values, out=terms[-1])
    return terms, references[_REFERENCE_ROW]


@np.errstate(all="ignore")
def forward(term: Array, reference: Array, values: Array) -> Array:
    """Chosen terms at any values; NaN where undefined. The arguments broadcast."""
    kind, n = KIND[term], EXPONENT[term]
    base = np.where(kind == LOG, lg(values), values)
    result = np.where(kind == EXP, np.exp(n * (values - reference)), (base / reference) ** n)
    return np.where(np.isfinite(result), result, np.nan)


@np.errstate(all="ignore")
def inverse(term: Array, reference: Array, branch: Array, scaled: Array) -> Array:
    """The values whose terms are `scaled`; NaN where there is none. The arguments broadcast.

    `branch` is the sign of the root to take for an even power.
    """
    kind, n = KIND[term], EXPONENT[term]
    log = np.log(np.abs(scaled))
    one_sided = (n % 2 == 0) | (kind == EXP)
    sign = np.where(one_sided, branch, np.sign(scaled))
    result = np.where(kind == EXP, reference + n * log, sign * reference * np.exp(log / n))
    np.exp(_LN10 * result, out=result, where=kind == LOG)
    result[~np.isfinite(result) | (one_sided & (scaled < 0)) | ((n < 0) & (scaled == 0))] = np.nan
    return result


def branches(values: Array) -> Array:
    """For each term (42, k), the sign that t or lg t keeps over the values; NaN if it changes."""
    low, high = values.min(axis=0), values.max(axis=0)
    turn = (KIND == LOG)[:, None] * 1.0
    return np.where(low >= turn, 1.0, np.where(high <= turn, -1.0, np.nan))
