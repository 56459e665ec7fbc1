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
      # Python looks for its library where it was built, and a container has it elsewhere.
      # Without -I, a pip.py among the songs would be run.
      run: |
        if [ "$(uname)" = Linux ]; then
          export LD_LIBRARY_PATH="${PYTHON%/bin/*}/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        fi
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
        if [ "$(uname)" = Linux ]; then
          python=$(readlink -f "$MIDIC_PYTHON")
          export LD_LIBRARY_PATH="${python%/bin/*}/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        fi
        # In a container the checkout belongs to another user, and git would refuse to read it.
        count=${GIT_CONFIG_COUNT:-0}
        export "GIT_CONFIG_KEY_$count=safe.directory" "GIT_CONFIG_VALUE_$count=$PWD"
        export GIT_CONFIG_COUNT=$((count + 1))

        is_pull_request_merge() {
          [[ $GITHUB_EVENT_NAME = pull_request && $(git rev-parse HEAD) = "$GITHUB_SHA" ]] ||
            [ -n "$(git for-each-ref --points-at HEAD 'refs/remotes/pull/*/merge')" ]
        }
        # The event's base may be older than the one that GitHub merged into.
        use_base_of_merge() {
          # Only the commit's own text names its parents in a shallow clone.
          parents=$(git cat-file commit HEAD | sed -n '1,/^$/s/^parent //p')
          [[ $parents != *$'\n'* ]] || BASE=${parents%%$'\n'*}
        }
        fetch_commit() {
          git -C "$1" cat-file -e "$2^{commit}" 2>/dev/null ||
            git -C "$1" fetch --quiet --no-tags --no-recurse-submodules --depth=1 origin "$2"
        }
        # A sparse checkout is a partial clone, and its fetch brings no files.
        # To count the changed lines, git gets just the files that differ.
        fetch_base() {
          fetch_commit . "$BASE" || return
          git diff-tree -r --shortstat "$BASE" HEAD >/dev/null
          git diff-tree -r -z "$BASE" HEAD |
            while read -r -d '' mode _ commit _ && IFS= read -r -d '' path; do
              if [[ $mode = :160000 && -e $path/.git ]]; then
                fetch_commit "$path" "$commit" </dev/null
              fi
            done
        }

        songs=()
        while IFS= read -r line; do
          [ -z "$line" ] || songs+=("$line")
        done <<<"$SONGS"
        command=(test --html "$RUNNER_TEMP/midic-review.html" "--soundfont=$SOUNDFONT")
        if [ "$AGAINST" = base ] && [ -z "${BASE//0/}" ]; then
          echo "There is no earlier commit to compare with, so the songs are only checked."
          command=(check)
        elif [ "$AGAINST" = base ]; then
          if is_pull_request_merge; then use_base_of_merge; fi
          # If this fails, and a song needs what is missing, midic says what to do.
          fetch_base || true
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
