# With mulproof on the PATH. To have pre-commit install it, name its repository and `id: mulproof`.
repos:
  - repo: local
    hooks:
      - id: mulproof
        name: mulproof gate
        entry: mulproof gate
        language: system
        pass_filenames: false
        always_run: true
