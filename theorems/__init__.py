"""The catalogue: one module of claims for each module of `algorithms`."""

# The order of the report: a claim stands at the first id or family that it matches.
ORDER = (
    *("poly.convolution", "poly.horner", "poly.even-odd", "poly.uniqueness", "poly"),
    "karatsuba",
    *("toom.interpolation", "toom.exact-division", "toom"),
    "rings",
    "roots",
    *("fft.correct", "fft.iterative", "fft.inversion", "fft.convolution", "fft"),
    "fermat",
    "reduction",
    *("intmul.evaluation", "intmul.small-base", "intmul.sqrt-split", "intmul.sqrt-cost", "intmul"),
    "kmp",
    "boyer-moore",
    "match",
    *("fast.error-bound", "fast.matrix", "fast.digit-width", "fast.digits"),
    *("fast.multiply", "fast.convolve", "fast"),
    "cost",
    "example",
    "pitfall",
)
