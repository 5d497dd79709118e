name: mulproof gate
description: Run the claims, checks, proofs and tables that a project lists.
inputs:
  shard:
    description: Run part I of N.
    default: 1/1
  working-directory:
    description: Where to look for the configuration.
    default: .
  install:
    description: Install mulproof into the job's Python (3.11 or later), beside the code to check.
    default: "true"
runs:
  using: composite
  steps:
    - if: inputs.install == 'true'
      shell: bash
      run: python3 -m pip install --quiet "$GITHUB_ACTION_PATH"
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        SHARD: ${{ inputs.shard }}
      run: python3 -P -m verify gate --shard "$SHARD"
