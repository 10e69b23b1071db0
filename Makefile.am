# One non-recursive build. Each folder lists its own files in its local.mk.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/lib -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 $(DEPS_CFLAGS) \
	$(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra
SOURCE_CFLAGS = $(AM_CFLAGS) -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wvla -Wformat=2 $(STRICT_CFLAGS)

EXTRA_DIST = LICENSE README.md NEWS dev docs examples bench python tools
EXTRA_DIST += .clang-format .clang-tidy .flake8
CLEANFILES =

# Every layer in one archive, which the installed library wraps and the unit tests link.
noinst_LTLIBRARIES = libinternal.la
libinternal_la_SOURCES =
nodist_libinternal_la_SOURCES =
libinternal_la_CFLAGS = $(SOURCE_CFLAGS) $(PIC_CFLAGS)
# One object for each file: the static library is made of the shared one's objects.
libinternal_la_LIBTOOLFLAGS = --tag=disable-static
libinternal_la_LIBADD = $(DEPS_LIBS)

lib_LTLIBRARIES = libmarcwalk.la
libmarcwalk_la_SOURCES =
libmarcwalk_la_LIBADD = libinternal.la
libmarcwalk_la_LDFLAGS = -version-info 1:0:1
include_HEADERS = lib/marcwalk.h

include lib/core/local.mk
include lib/text/local.mk
include lib/carrier/local.mk
include lib/comarc/local.mk
include lib/store/local.mk
include lib/table/local.mk
include lib/map/local.mk
include lib/job/local.mk
include lib/feed/local.mk
include lib/report/local.mk
include lib/crosswalk/local.mk
include lib/command/local.mk
include lib/fetch/local.mk
include lib/api/local.mk
include conv/local.mk
include tables/local.mk
include tests/local.mk
include share/local.mk
