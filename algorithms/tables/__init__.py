"""Toom matrices, generated and proved by `mulproof toom`. `mulproof gate` keeps them fresh."""
