name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  archive:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17, cache: maven }
      - uses: actions/setup-go@v5
        with: { go-version: "1.26", cache: false }
      - run: scripts/package

      - name: Windows's archive, linked from its JDK
        if: matrix.os == 'ubuntu-24.04'
        uses: mamba-org/setup-micromamba@v2
      - if: matrix.os == 'ubuntu-24.04'
        run: |
          micromamba create -qy -p "$RUNNER_TEMP/windows" --platform win-64 -c conda-forge --no-deps openjdk=17
          scripts/package --no-build --jdk "$RUNNER_TEMP/windows/Library/lib/jvm"

      - uses: actions/upload-artifact@v4
        with: { name: "archives-${{ matrix.os }}", path: target/dist }

  packages:
    needs: archive
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { pattern: archives-*, merge-multiple: true, path: dist }
      - run: |
          home=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY
          scripts/package-npm dist/npm dist/*.tar.gz dist/*.zip
          scripts/package-homebrew "$home" "$home/releases/download/$GITHUB_REF_NAME" dist/*.tar.gz >dist/goplex.rb
          cp scripts/install dist/install
      - uses: actions/upload-artifact@v4
        with: { name: release, path: dist }

  smoke:
    needs: packages
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, system: linux-x64, npm: linux-x64 }
          - { os: ubuntu-24.04-arm, system: linux-arm64, npm: linux-arm64 }
          - { os: macos-15, system: darwin-arm64, npm: darwin-arm64 }
          - { os: macos-15-intel, system: darwin-x64, npm: darwin-x64 }
          - { os: windows-2025, system: windows-x64, npm: win32-x64 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: { go-version: "1.26", cache: false }
      - uses: actions/download-artifact@v4
        with: { name: release, path: dist }
      - run: go install golang.org/x/tools/gopls@v0.23.0

      - name: The archive, by the installer
        if: runner.os != 'Windows'
        run: |
          sh dist/install --from dist/goplex-*-${{ matrix.system }}.tar.gz --prefix "$RUNNER_TEMP/my prefix"
          scripts/smoke "$RUNNER_TEMP/my prefix/bin/goplex"
      - name: The archive, unpacked
        if: runner.os == 'Windows'
        run: |
          unzip -q dist/goplex-*-${{ matrix.system }}.zip -d unpacked
          scripts/smoke unpacked/goplex-*/bin/goplex.cmd
      - name: The npm packages
        run: |
          npm install --prefix from-npm --offline ./dist/npm/goplex-[0-9]*.tgz ./dist/npm/goplex-${{ matrix.npm }}-*.tgz
          scripts/smoke from-npm/node_modules/.bin/goplex
      - name: The formula, with its addresses turned to the files at hand
        if: runner.os == 'macOS'
        run: |
          brew tap-new --no-git local/goplex
          sed "s|url \".*/|url \"file://$PWD/dist/|" dist/goplex.rb >"$(brew --repository local/goplex)/Formula/goplex.rb"
          brew install local/goplex/goplex
          brew test goplex
          scripts/smoke "$(brew --prefix)/bin/goplex"

  # A maintainer publishes the draft, the npm packages and the formula.
  draft:
    needs: smoke
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { name: release, path: dist }
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --generate-notes dist/goplex* dist/install dist/npm/*
        env:
          GH_TOKEN: ${{ github.token }}
