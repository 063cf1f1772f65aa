# shellcheck shell=bash
# Installs Debian packages for the scripts that source this file.
# SPDX-License-Identifier: LGPL-2.1-or-later

# What it takes to build the project and to run its pipelines.
# shellcheck disable=SC2034
build_packages=(
  gcc libc6-dev meson ninja-build pkg-config
  libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev
  liborc-0.4-dev liborc-0.4-dev-bin libpng-dev libyaml-dev
  gstreamer1.0-tools gstreamer1.0-plugins-base
)

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "sudo is missing; run this as root: $*"
  fi
}

apt_get() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq \
    -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@"
}

# Fetches the package lists once a run. One unreachable source among several is
# no reason to stop: whatever needs it will fail by name.
update_package_lists() {
  [[ -z ${V4L2PIX_LISTS_UPDATED-} ]] || return 0
  apt_get update || echo "Some package lists could not be updated." >&2
  export V4L2PIX_LISTS_UPDATED=1
}

missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
  for package; do
    grep -qxF "installed $package" <<<"$installed" || echo "$package"
  done
}

# install_packages PACKAGE...: installs those that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This needs your system's equivalents of these Debian packages:" >&2
    echo "$*" | fold -s -w 76 | sed 's/^/  /' >&2
    return
  fi

  local missing log
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0

  echo "Installing ${missing[*]}"
  update_package_lists
  log=$(apt_get install --no-install-recommends "${missing[@]}" 2>&1) ||
    die "could not install the packages:"$'\n'"$log"
}

# install_if_available PACKAGE...: for those that not every release has.
install_if_available() {
  command -v apt-get >/dev/null || return 0
  local package available=()
  for package in $(missing_packages "$@"); do
    update_package_lists
    if [[ $(apt-cache madison "$package") ]]; then
      available+=("$package")
    else
      echo "Going without $package, which this release lacks."
    fi
  done
  install_packages "${available[@]}"
}
