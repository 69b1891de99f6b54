name: Sandglass review
description: Says what a pull request changes in what an Android app may do, and why.
branding:
  icon: shield
  color: purple

inputs:
  path:
    description: The project's folder, or one file, from the top of the repository.
    default: .
  variant:
    description: The Gradle variant. By default it is release, with the first flavour.
    default: ''
  fail-on:
    description: Fail on a change this severe, or worse. One of error, warning, note and never.
    default: error
  comment:
    description: 'Keep one comment on the pull request up to date. Needs pull-requests: write.'
    default: 'true'
  code-scanning:
    description: 'Send the changes to code scanning, in place of annotations. Needs security-events: write.'
    default: 'false'
  link:
    description: The address of a hosted Sandglass, to link the review into.
    default: ''
  flags:
    description: More flags of sandglass diff, such as --api 34.
    default: ''
  token:
    description: The token for git and for the API.
    default: ${{ github.token }}

outputs:
  severity:
    description: That of the worst change, or none.
  summary:
    description: The review's opening sentence.
  markdown-file:
    description: The path of the review as Markdown.
  sarif-file:
    description: The path of the review as SARIF.

runs:
  using: node24
  main: scripts/start-action.js
