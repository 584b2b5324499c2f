# shellcheck shell=bash
# Installs the tools of release/requirements.txt, and puts them on the path. Source it at the top of
# the project.
venv=$PWD/target/release-venv
[[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
"$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile -r release/requirements.txt >&2
PATH=$venv/bin:$PATH
