# A GitHub Actions workflow for a repository with modules in drivers/, tests in tests/, and kmod
# among the devDependencies of its package.json. Copy it to .github/workflows/kmod.yml.
name: kmod

on: [push, pull_request]

permissions:
  # In a private repository, uploading SARIF needs this too.
  actions: read
  contents: read
  security-events: write

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    env:
      SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci

      - name: Run the tests
        run: npx --no-install kmod test --shard "$SHARD" --format junit tests > junit.xml

      - name: Check the drivers
        if: ${{ !cancelled() }}
        run: >-
          npx --no-install kmod check --shard "$SHARD" --format sarif
          --replays replays --lcov lcov.info drivers/*.ts > kmod.sarif

      - name: Show the findings on their lines
        if: ${{ !cancelled() }}
        uses: github/codeql-action/upload-sarif@v3
        with:
          sarif_file: kmod.sarif
          category: kmod-${{ matrix.shard }}

      - name: Keep the reports and the replay files
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: kmod-${{ matrix.shard }}
          path: |
            junit.xml
            lcov.info
            replays
