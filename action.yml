name: weather-qa
description: Check or repair weather files, and annotate what is wrong.
branding: {icon: sun, color: yellow}

inputs:
  paths:
    description: Files, folders or zip archives, one on each line. A line may be a pattern with *, ? or **.
    required: true
  command:
    description: check or repair.
    default: check
  output:
    description: The folder for the results of repair.
    default: repaired
  arguments:
    description: Further options, such as --rules strict --column "ghi=Global (W/m2)".
    default: ""
  python-version:
    description: The Python that runs wxqa. It does not change the job's own.
    default: "3.12"

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false
    - name: Install weather-qa
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m pip install --quiet --upgrade --target "$RUNNER_TEMP/wxqa" "$GITHUB_ACTION_PATH"
    # Inputs arrive as variables, so that no file name is ever read as shell code.
    - name: Run wxqa
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PATHS: ${{ inputs.paths }}
        COMMAND: ${{ inputs.command }}
        OUTPUT: ${{ inputs.output }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: |
        # Python splits at spaces and quotes as a shell does, but runs and expands nothing.
        split='import os, shlex, sys
        try:
            words = shlex.split(os.environ["ARGUMENTS"])
        except ValueError as error:
            print(f"::error::The input arguments cannot be read: {error}", file=sys.stderr)
            sys.exit(2)
        sys.stdout.buffer.write(b"".join(os.fsencode(word) + b"\0" for word in words))'
        # A pattern that matches nothing is passed on, so that wxqa reports it.
        expand='import glob, os, sys
        for line in filter(None, map(str.strip, os.environ["PATHS"].splitlines())):
            found = [] if os.path.lexists(line) else sorted(glob.glob(line, recursive=True))
            sys.stdout.buffer.write(b"".join(os.fsencode(path) + b"\0" for path in found or [line]))'
        arguments=()
        append() {
          "$PYTHON" -P -c "$1" > "$RUNNER_TEMP/wxqa-words"
          while IFS= read -r -d '' word; do arguments+=("$word"); done < "$RUNNER_TEMP/wxqa-words"
        }
        append "$split"
        if [ "$COMMAND" = repair ]; then arguments+=(--output "$OUTPUT"); fi
        arguments+=(--)
        append "$expand"
        PYTHONPATH="$RUNNER_TEMP/wxqa" "$PYTHON" -P -m qa "$COMMAND" --format github "${arguments[@]}"
