"""The catalogue: one module of claims for each module of `algorithms`."""
