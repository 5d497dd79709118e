"""Proofs of users' functions: `prover.prove` is the one way in.

A front end (`python`, `c`) turns a target into a circuit. The rest knows no language.
"""
