# SPDX-License-Identifier: GPL-2.0
SUMMARY = "Drivers and a bring-up command for three 7-inch touch display modules"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set both in local.conf, such as git:///srv/panelkit;protocol=file;branch=main and a commit.
# The suffix is where every release looks for the source; newer ones refuse S = "${WORKDIR}/git".
SRC_URI = "${PANELKIT_GIT_URI};destsuffix=${BP}"
SRCREV = "${PANELKIT_SRCREV}"

DEPENDS += "libdrm libevdev"

inherit module pkgconfig

# The class builds the modules, with the kernel's compiler and none of the usual flags.
do_compile:prepend() {
    oe_runmake tool PKG_CONFIG=pkg-config CC="${CC}" CFLAGS="${CFLAGS}" LDFLAGS="${LDFLAGS}"
}

do_install:append() {
    oe_runmake -C tools install DESTDIR="${D}" PREFIX="${prefix}"
    oe_runmake -C packaging/desktop install DESTDIR="${D}" PREFIX="${prefix}"
}

FILES:${PN} += "${bindir} ${prefix}/lib/udev ${sysconfdir}/X11"
