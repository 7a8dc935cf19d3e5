# shellcheck shell=bash
# Set-up shared by the scripts here. All but system packages stays inside the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export PATH="$PWD/.venv/bin:$PWD/.tools:$PATH" PIP_DISABLE_PIP_VERSION_CHECK=1

# need PACKAGE CHECK...: installs a Debian package unless the check passes.
need() {
  local package=$1 as_root=()
  shift
  "$@" >/dev/null 2>&1 && return
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's equivalent of the Debian package $package." >&2
    exit 1
  fi
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  echo "Installing $package"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$package" >/dev/null
}

need g++ command -v g++
need python3-venv python3 -c 'import ensurepip'
need python3-dev python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
[ -x .venv/bin/pip ] || python3 -m venv .venv
