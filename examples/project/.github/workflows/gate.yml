name: gate
on: [push, pull_request]
jobs:
  gate:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        shard: [1/2, 2/2]
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      # Here mulproof is a submodule. OWNER/mulproof@REF works too.
      - uses: ./vendor/mulproof
        with:
          shard: ${{ matrix.shard }}
