"""A project's list of claims, checks, proofs, audits and tables, and the verdicts that it needs."""
