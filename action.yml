name: weather-qa
description: Check or repair weather files, and annotate what is wrong.
branding: {icon: sun, color: yellow}

inputs:
  paths:
    description: Files, folders or zip archives, one on each line.
    required: true
  command:
    description: check or repair.
    default: check
  output:
    description: The folder for the results of repair.
    default: repaired
  arguments:
    description: Further options, such as "--rules strict --baseline baseline.json".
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
        read -r -a arguments <<< "${ARGUMENTS//$'\n'/ }"
        if [ "$COMMAND" = repair ]; then arguments+=(--output "$OUTPUT"); fi
        arguments+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then arguments+=("$path"); fi
        done <<< "$PATHS"
        PYTHONPATH="$RUNNER_TEMP/wxqa" "$PYTHON" -P -m qa "$COMMAND" --format github "${arguments[@]}"
