"""Untrusted searches for proofs and for counterexamples. The kernel checks what they find."""
