- id: mulproof
  name: mulproof gate
  description: Run the claims, checks, proofs and tables that the project lists.
  entry: mulproof gate
  language: python
  pass_filenames: false
  always_run: true
