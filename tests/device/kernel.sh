# shellcheck shell=bash
# Fetches Debian's kernel for the emulated machine, and builds the drivers that it lacks.
# SPDX-License-Identifier: LGPL-2.1-or-later

boot_modules=(virtio_pci 9pnet_virtio 9p)
driver_modules=(vivid vimc v4l2loopback uvcvideo vhci-hcd)

# list_modules TREE RELEASE MODULE...: their files and those they need, in the order of loading.
list_modules() {
  modprobe -C /dev/null -d "$1" -S "$2" --show-depends -a "${@:3}" |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

# build_module TREE RELEASE SOURCES [SETTING]
build_module() {
  local log
  log=$(make -C "$1/usr/src/linux-headers-$2" M="$3" CONFIG_DEBUG_INFO_BTF_MODULES= "${@:4}" \
    modules 2>&1) || die "cannot build ${3##*/}:"$'\n'"$log"
  install -D -t "$1/lib/modules/$2/extra" "$3"/*.ko
}

# unpack_kernel RELEASE TREE
unpack_kernel() {
  local release=$1 tree=$2 series deb
  series=$(cut -d. -f1,2 <<<"$release")
  mkdir -p "$tree"
  (cd "$tree" && apt-get -qq -o Acquire::Retries=3 download "linux-image-$release" \
    "linux-headers-${release%-amd64}"-{amd64,common} "linux-kbuild-$series" \
    "linux-source-$series" v4l2loopback-dkms) >&2 || die "cannot download Linux $release"
  for deb in "$tree"/*.deb; do
    dpkg-deb -x "$deb" "$tree"
  done
  tar -C "$tree" -I 'xz -T0' -xf "$tree/usr/src/linux-source-$series.tar.xz" \
    --strip-components=4 "linux-source-$series/drivers/media/test-drivers/vimc"
  sed -i "s|include /usr/src|include $tree/usr/src|" "$tree/usr/src/linux-headers-$release/Makefile"
}

# make_kernel RELEASE WORK RESULT
# RESULT gets vmlinuz, boot/ with the modules that mount the host's files, and
# lib/modules with the drivers. It appears only once it is complete.
make_kernel() {
  local release=$1 tree=$2/tree new=$2/kernel module
  echo "Fetching Linux $release, and building vimc and v4l2loopback for it" >&2
  unpack_kernel "$release" "$tree"
  build_module "$tree" "$release" "$tree/vimc" CONFIG_VIDEO_VIMC=m
  build_module "$tree" "$release" "$tree"/usr/src/v4l2loopback-*
  depmod -b "$tree" "$release"

  install -D "$tree/boot/vmlinuz-$release" "$new/vmlinuz"
  list_modules "$tree" "$release" "${boot_modules[@]}" | while read -r module; do
    install -D -t "$new/boot" "$module"
    basename "$module" >>"$new/boot/order"
  done
  list_modules "$tree" "$release" "${driver_modules[@]}" |
    xargs install -D -t "$new/lib/modules/$release" "$tree/lib/modules/$release"/modules.{order,builtin*}
  depmod -b "$new" "$release"
  rm -rf "$tree"
  mv "$new" "$3"
}
