name: midic
description: Say how the music has changed, and upload a page on which to hear it.
inputs:
  path:
    description: The songs or their folders, one on each line.
    default: .
  from:
    description: Their format, such as musicxml for a folder of scores.
    default: ""
  against:
    description: base, for the base of the pull request or the commit before the push; or golden.
    default: base
  soundfont:
    description: The page's instruments. An SF2 or SF3 file, auto or none.
    default: auto
  artifact:
    description: The name under which the page is uploaded.
    default: midic-review
  python-version:
    description: The Python that runs midic.
    default: "3.12"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false

    - name: Install midic
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        SOUNDFONT: ${{ inputs.soundfont }}
      # Without -I, a pip.py among the songs would be run.
      run: |
        "$PYTHON" -I -m venv "$RUNNER_TEMP/midic"
        python="$RUNNER_TEMP/midic/bin/python"
        [ -e "$python" ] || python="$RUNNER_TEMP/midic/Scripts/python.exe"
        extras=
        [ "$SOUNDFONT" != auto ] || extras='[sound]'
        "$python" -I -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH$extras"
        echo "MIDIC_PYTHON=$python" >>"$GITHUB_ENV"

    - name: Test the songs
      shell: bash
      env:
        SONGS: ${{ inputs.path }}
        FROM: ${{ inputs.from }}
        AGAINST: ${{ inputs.against }}
        SOUNDFONT: ${{ inputs.soundfont }}
        BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
      run: |
        songs=()
        while IFS= read -r line; do
          [ -z "$line" ] || songs+=("$line")
        done <<<"$SONGS"
        command=(test --html "$RUNNER_TEMP/midic-review.html" "--soundfont=$SOUNDFONT")
        if [ "$AGAINST" = base ] && [ -z "${BASE//0/}" ]; then
          echo "There is no earlier commit to compare with, so the songs are only checked."
          command=(check)
        elif [ "$AGAINST" = base ]; then
          # If this fails, midic says what to do.
          git cat-file -e "$BASE^{commit}" 2>/dev/null ||
            git fetch --quiet --no-tags --depth=1 origin "$BASE" || true
          command+=("--since=$BASE")
        elif [ "$AGAINST" != golden ]; then
          echo "::error::the input against is base or golden"
          exit 2
        fi
        [ -z "$FROM" ] || command+=("--from=$FROM")
        "$MIDIC_PYTHON" -I -m midic "${command[@]}" --diagnostics github -- "${songs[@]}"

    - if: ${{ !cancelled() }}
      uses: actions/upload-artifact@v6
      with:
        name: ${{ inputs.artifact }}
        path: ${{ runner.temp }}/midic-review.html
        if-no-files-found: ignore
