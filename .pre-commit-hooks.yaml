# Hooks for the pre-commit framework. See docs/hooks.md.
# The first two build gramd from this repository; the "-system" ones use the gramd on the PATH.
# They always run, since pre-commit names none of a pushed branch's files that the work tree lacks.

- id: gramd
  name: gramd
  description: Check the grammar and spelling of what has changed
  language: script
  entry: cli/build-and-run hook run files --
  types: [file]
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: gramd-commit-msg
  name: gramd (commit message)
  description: Check the grammar and spelling of the commit message
  language: script
  entry: cli/build-and-run hook run commit-msg
  stages: [commit-msg]

- id: gramd-system
  name: gramd
  description: Check the grammar and spelling of what has changed, with an installed gramd
  language: system
  entry: gramd hook run files --
  types: [file]
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: gramd-commit-msg-system
  name: gramd (commit message)
  description: Check the grammar and spelling of the commit message, with an installed gramd
  language: system
  entry: gramd hook run commit-msg
  stages: [commit-msg]
