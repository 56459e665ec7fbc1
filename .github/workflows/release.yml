# A tag such as v1.2.3 builds every package and attaches them to a draft release.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  pure:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install build
      - run: python -m build
      - name: Check that the tag names this version
        run: test -f "dist/midic-${GITHUB_REF_NAME#v}.tar.gz"
      - name: Try the wheel
        run: |
          python -m pip install dist/*.whl
          midic test samples --exact
      - run: make vsix && mv build/midic.vsix "dist/midic-${GITHUB_REF_NAME#v}.vsix"
      - uses: actions/upload-artifact@v6
        with:
          name: pure
          path: dist/
          if-no-files-found: error

  compiled:
    needs: pure
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/download-artifact@v6
        with:
          name: pure
          path: dist/
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install "cibuildwheel>=4,<5"
      # Its settings are in pyproject.toml, which the source distribution carries.
      - run: python -m cibuildwheel dist/*.tar.gz --output-dir wheels
      - uses: actions/upload-artifact@v6
        with:
          name: compiled-${{ matrix.os }}
          path: wheels/
          if-no-files-found: error

  draft:
    needs: [pure, compiled]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          path: dist/
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
