#!/bin/sh
# Installs the outside programs of the full test suite from conda-forge: the tools into
# $BALER_TOOLS_DIR (default ~/.cache/baler/tools), and Node 24 into node24 beside it.
# Chromium comes from apt, unless there is one already.
set -eu

tools=${BALER_TOOLS_DIR:-$HOME/.cache/baler/tools}
case $tools in /*) ;; *) tools=$PWD/$tools ;; esac

fail() {
  echo "$*" >&2
  exit 1
}

# has PREFIX SPEC: conda records a package as conda-meta/NAME-VERSION-BUILD.json once it is in place.
has() {
  case $2 in
    *=*) set -- "$1/conda-meta/${2%%=*}-${2#*=}"[.-]*.json ;;
    *) set -- "$1/conda-meta/$2"-[0-9]*.json ;;
  esac
  [ -e "$1" ]
}

# ensure PREFIX SPEC...
ensure() {
  prefix=$1
  shift
  missing=
  for spec in "$@"; do
    has "$prefix" "$spec" || missing="$missing $spec"
  done
  [ -n "$missing" ] || return 0

  installer=$(command -v micromamba || command -v mamba || command -v conda) ||
    fail "The full tests need:$missing. Put micromamba, mamba or conda on PATH, then run this again."
  if [ -d "$prefix/conda-meta" ]; then
    action=install
  else
    action=create
    # Creating an environment can erase what is in its place.
    [ ! -e "$prefix" ] || rmdir "$prefix" 2>/dev/null ||
      fail "$prefix exists and is not a conda environment. Remove it, or set BALER_TOOLS_DIR to a new path."
  fi
  echo "Installing into $prefix:$missing" >&2
  "$installer" "$action" --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@"
}

ensure_chromium() {
  remedy="Install it, or set BALER_CHROMIUM to the path of a Chromium or Chrome."
  if [ -n "${BALER_CHROMIUM:-}" ]; then
    [ -x "$BALER_CHROMIUM" ] || fail "BALER_CHROMIUM names $BALER_CHROMIUM, which is not a program. $remedy"
    return 0
  fi
  command -v chromium >/dev/null && return 0
  command -v apt-get >/dev/null && [ "$(id -u)" = 0 ] ||
    fail "The full tests need chromium, and installing it takes apt-get and root. $remedy"
  echo "Installing chromium" >&2
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium >&2 ||
    fail "apt-get could not install chromium. $remedy"
}

ensure "$tools" minio-server quilt3=7.0.0 moto=5.1.22 flask flask-cors jsonpath-ng \
  antlr4-python3-runtime cfn-lint rocrate bagit awscli s5cmd rclone pybtex lxml duckdb-cli \
  opentofu terraform-provider-aws
ensure "$(dirname "$tools")/node24" nodejs=24
ensure_chromium
