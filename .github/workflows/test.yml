name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}, JDK ${{ matrix.java }}, gopls ${{ matrix.gopls }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, java: 17, go: "1.26", gopls: v0.23.0 }
          - { os: macos-latest, java: 17, go: "1.26", gopls: v0.23.0 }
          - { os: windows-latest, java: 17, go: "1.26", gopls: v0.23.0 }
    env:
      GOPLS_VERSION: ${{ matrix.gopls }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the tests of compatibility build the last release
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - uses: actions/setup-go@v5
        with:
          go-version: ${{ matrix.go }}
          cache: false

      - uses: mamba-org/setup-micromamba@v2
        if: runner.os == 'Linux'

      - name: Every check and test
        if: runner.os == 'Linux'
        run: .ci/run

      # Without CI, a test whose outside client is missing is skipped.
      - name: Every test that needs no Linux
        if: runner.os == 'macOS'
        run: env -u CI scripts/test --batch-mode --no-transfer-progress

      # The end-to-end harness and the tests of files need sh, links and POSIX modes.
      - name: The build, and the unit tests that need no Unix
        if: runner.os == 'Windows'
        shell: bash
        run: >-
          mvn --batch-mode --no-transfer-progress -Dquick -pl daemon -am package -Dsurefire.failIfNoSpecifiedTests=false
          -Dtest='PlatformTest,Windows*Test,QuantitiesTest,EnvelopeTest,HandshakeTest,PlainJsonTest,Lsp*Test,JournalTest,GoFlagsTest,GoFileTest,ContentChangesTest'

      - name: The launcher starts a daemon that answers and stops
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          go install golang.org/x/tools/gopls@%GOPLS_VERSION% || exit /b 1
          set "PATH=%CD%\daemon\target\goplex-0.1.0\goplex-0.1.0\bin;%PATH%"
          mkdir "%RUNNER_TEMP%\a module" && cd /d "%RUNNER_TEMP%\a module" || exit /b 1
          go mod init ex.test/m || exit /b 1
          echo package m> m.go
          call goplex call go_workspace > answer.txt || exit /b 1
          findstr /c:"ex.test/m" answer.txt || exit /b 1
          call goplex stop --all
