name: proctor
description: Plans, runs and reports on a pull request. Check out with fetch-depth 0, and install proctor and a browser, first.

inputs:
  working-directory:
    description: The folder of the Playwright config.
    default: .
  comment:
    description: Keep the report in one comment. It needs "pull-requests write".
    default: "true"
  pictures:
    description: Show before and after pictures in the comment, by storing them in the repository. It needs "contents write" too.
    default: "false"
  push-fix:
    description: Open a pull request with the healer's patches. It needs "contents write" too.
    default: "false"
  approved:
    description: Whether the plan is approved, where .pr-test.yml has require_approval.
    default: "false"
  deployed-head:
    description: The URL of a head that is deployed already.
    default: ""
  deployed-base:
    description: The URL of a base that is deployed already.
    default: ""
  headers:
    description: Headers to send with every request, one a line.
    default: ""
  args:
    description: More arguments for "proctor run", separated by spaces.
    default: ""
  artifact:
    description: The name of the artifact that holds the run.
    default: proctor-run
  token:
    description: Only the steps that find the pull request and publish get it. The app and its tests never do.
    default: ${{ github.token }}

outputs:
  verdict:
    description: go, no-go or inconclusive.
    value: ${{ steps.run.outputs.verdict }}
  run-folder:
    description: The folder of the report.
    value: ${{ steps.run.outputs.run-folder }}

runs:
  using: composite
  steps:
    - uses: actions/cache/restore@v5
      with:
        path: ${{ inputs.working-directory }}/.proctor/coverage-map.json
        key: proctor-map-${{ inputs.working-directory }}-${{ github.sha }}
        restore-keys: proctor-map-${{ inputs.working-directory }}-

    # A deployment's event names no pull request, and the run itself has no token to ask with.
    - if: github.event_name == 'deployment_status'
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
      run: |
        curl --silent --fail --header "Authorization: Bearer $GITHUB_TOKEN" --output "$RUNNER_TEMP/proctor-pulls.json" \
          "$GITHUB_API_URL/repos/$GITHUB_REPOSITORY/commits/$GITHUB_SHA/pulls" || true

    - id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PROCTOR_DEPLOYED_HEAD: ${{ inputs.deployed-head }}
        PROCTOR_DEPLOYED_BASE: ${{ inputs.deployed-base }}
        PROCTOR_PULLS_FILE: ${{ runner.temp }}/proctor-pulls.json
        PROCTOR_HEADERS: ${{ inputs.headers }}
        PROCTOR_ACTION_ARGS: ${{ inputs.args }} ${{ inputs.approved == 'true' && '--yes' || '' }}
      run: |
        read -r -d '' -a args <<< "$PROCTOR_ACTION_ARGS" || true
        npx --no -- proctor run "${args[@]}"

    # Enterprise Server refuses this version, and github.com refuses any Action that names the older one.
    - if: ${{ !cancelled() && steps.run.outputs.run-folder != '' && (github.server_url == 'https://github.com' || endsWith(github.server_url, '.ghe.com')) }}
      uses: actions/upload-artifact@v6
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.run.outputs.run-folder }}
        include-hidden-files: true
        overwrite: true

    # A fork's token cannot write, and a merge queue has no pull request to write to.
    - if: >-
        ${{ !cancelled() && steps.run.outputs.run-folder != '' && github.event_name != 'merge_group'
        && (!github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository)
        && (inputs.comment == 'true' || inputs.push-fix == 'true') }}
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        PROCTOR_ACTION_ARGS: ${{ inputs.comment != 'true' && '--no-comment' || '' }} ${{ inputs.push-fix == 'true' && '--push-fix' || '' }} ${{ inputs.pictures == 'true' && '--post-pictures' || '' }}
      run: |
        read -r -d '' -a args <<< "$PROCTOR_ACTION_ARGS" || true
        npx --no -- proctor publish --no-summary "${args[@]}" || echo "::warning::The report could not be published. It is in the job's summary."
