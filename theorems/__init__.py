"""The catalogue: one module of claims for each module of `algorithms`."""

# The order of the report.
FAMILIES = (
    "poly",
    "karatsuba",
    "toom",
    "rings",
    "roots",
    "fft",
    "fermat",
    "reduction",
    "intmul",
    "kmp",
    "boyer-moore",
    "match",
    "fast",
    "cost",
    "example",
    "pitfall",
)
