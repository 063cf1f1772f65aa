# shellcheck shell=bash
# Makes and caches the Debian trees that other targets are built against.
# SPDX-License-Identifier: LGPL-2.1-or-later

cache=${XDG_CACHE_HOME:-$HOME/.cache}/gst-v4l2pix

# The Debian archive that this machine's apt uses, or $DEBIAN_MIRROR.
debian_mirror() {
  local mirror=${DEBIAN_MIRROR-}
  if [[ -z $mirror ]]; then
    update_package_lists >&2
    # shellcheck disable=SC2016 # The $(...) is apt's.
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  fi
  [[ -n $mirror ]] || die "apt has no Debian source here; set DEBIAN_MIRROR to one"
  echo "$mirror"
}

# make_root RELEASE ARCHITECTURE VARIANT PACKAGE...
# Sets $root to a tree with those packages, made anew if the list has changed.
make_root() {
  local release=$1 architecture=$2 variant=$3 mirror
  shift 3
  root=$cache/$release-$architecture
  [[ -d $root && -f $root.packages && $(<"$root.packages") == "$*" ]] && return

  install_packages mmdebstrap debian-archive-keyring
  mirror=$(debian_mirror)
  echo "Fetching Debian $release for $architecture into $root"
  mkdir -p "$cache"
  as_root rm -rf --one-file-system "$root" "$root.packages"
  as_root mmdebstrap --variant="$variant" --architectures="$architecture" \
    --aptopt='Acquire::Retries "3"' --aptopt='Acquire::Check-Valid-Until "false"' \
    --include="$*" \
    "$release" "$root" "$mirror" >"$root.log" 2>&1 ||
    die "could not fetch Debian $release:"$'\n'"$(tail -n 20 "$root.log")"
  echo "$*" >"$root.packages"
}

# write_cross_file FILE TOOL_PREFIX WRAPPER CPU_FAMILY ENDIAN; reads more on stdin.
write_cross_file() {
  local more launcher=
  more=$(cat)
  ! command -v ccache >/dev/null || launcher="'ccache', "
  mkdir -p "$cache"
  cat >"$1.new" <<END
[binaries]
c = [$launcher'${2}gcc']
ar = '${2}ar'
strip = '${2}strip'
pkgconfig = 'pkg-config'
exe_wrapper = [$3]

[host_machine]
system = 'linux'
cpu_family = '$4'
cpu = '$4'
endian = '$5'

[properties]
needs_exe_wrapper = true
$more
END
  # Touching it would make meson configure again.
  if cmp -s "$1.new" "$1"; then rm "$1.new"; else mv "$1.new" "$1"; fi
  # shellcheck disable=SC2034 # For the caller.
  cross_file=$1
}

# use_sysroot ARCHITECTURE TRIPLET QEMU CPU_FAMILY ENDIAN [PACKAGE]...
use_sysroot() {
  local architecture=$1 triplet=$2 qemu=$3 family=$4 endian=$5
  shift 5
  install_packages "gcc-$triplet" "libc6-dev-$architecture-cross" qemu-user
  make_root bookworm "$architecture" extract \
    libc6-dev libgstreamer-plugins-base1.0-dev liborc-0.4-dev libpng-dev \
    gstreamer1.0-tools gstreamer1.0-plugins-base "$@"
  # Absolute links point out of the tree, and the linker would take libm.a instead.
  local link
  while IFS= read -r link; do
    as_root ln -sfr "$root$(readlink "$link")" "$link"
  done < <(find "$root/usr/lib/$triplet" -maxdepth 1 -lname '/*')
  # qemu's -L does not lead 32-bit programs to them.
  export GST_PLUGIN_SYSTEM_PATH_1_0=$root/usr/lib/$triplet/gstreamer-1.0
  write_cross_file "$root.ini" "$triplet-" "'$qemu', '-L', '$root'" "$family" "$endian" <<END
sys_root = '$root'
pkg_config_libdir = '$root/usr/lib/$triplet/pkgconfig:$root/usr/share/pkgconfig'

[built-in options]
c_args = ['--sysroot=$root', '-g0']
c_link_args = ['--sysroot=$root']
END
}

# use_processor QEMU_MODEL: this machine's libraries on an older x86.
use_processor() {
  [[ $(uname -m) == x86_64 ]] || die "the x86 targets need an x86-64 machine"
  install_packages qemu-user
  write_cross_file "$cache/x86-$1.ini" '' "'qemu-x86_64', '-cpu', '$1'" x86_64 little </dev/null
}

# prepare_cross TARGET: sets $cross_file to a meson cross file for it.
prepare_cross() {
  case $1 in
    aarch64) use_sysroot arm64 aarch64-linux-gnu qemu-aarch64 aarch64 little libyuv-dev ;;
    armhf) use_sysroot armhf arm-linux-gnueabihf qemu-arm arm little ;;
    s390x) use_sysroot s390x s390x-linux-gnu qemu-s390x s390x big ;;
    x86-sse) use_processor Nehalem ;;
    x86-avx2) use_processor max,-avx512f ;;
    *) die "unknown target '$1'; see --help" ;;
  esac
}

# make_release RELEASE: sets $root to a bare Debian of that release.
make_release() {
  make_root "$1" "$(dpkg --print-architecture)" apt python3
  if command -v ccache >/dev/null && [[ ! -x $root/usr/bin/ccache ]]; then
    in_root bash -c '. scripts/packages.sh && install_packages ccache'
  fi
  # Every checkout is /src in there, and ninja would take an older file of
  # another one for a file that it has built.
  if [[ ! -f $root.checkout || $(<"$root.checkout") != "$PWD" ]]; then
    as_root rm -rf --one-file-system "$root/build"
    echo "$PWD" >"$root.checkout"
  fi
}

# in_root [VARIABLE=VALUE]... COMMAND...: runs it in $root, where the checkout is
# the working folder and read-only. The mounts and any process that is left end
# with the command. Builds there leave out debug information, to save time.
in_root() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root unshare --mount --pid --fork --mount-proc="$root/proc" bash -ec '
    mkdir -p "$0/src"
    mount --bind -o ro . "$0/src"
    mount -t devpts -o newinstance devpts "$0/dev/pts"
    exec chroot "$0" env -i -C /src HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin \
      LANG=C.UTF-8 CFLAGS=-g0 ${http_proxy:+"http_proxy=$http_proxy"} "$@"' "$root" "$@"
}
