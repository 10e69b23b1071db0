AC_PREREQ([2.69])
AC_INIT([marcwalk], [0.2.0])
AC_CONFIG_SRCDIR([lib/marcwalk.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT
AC_PATH_PROG([PYTHON], [python3], [false])

PKG_CHECK_MODULES([DEPS], [libxml-2.0 yaz libutf8proc libpcre2-8 >= 10.35 zlib nettle sqlite3 libcurl >= 7.85])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
    [AC_MSG_WARN([cmocka is missing, so "make check" will not build])])
# GNU libiconv's header renames the functions, so the C library's own will not do beside it.
AC_CHECK_DECL([_LIBICONV_VERSION], [LIBS="-liconv $LIBS"], [], [[#include <iconv.h>]])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv is required])])

AC_ARG_ENABLE([strict],
    [AS_HELP_STRING([--enable-strict], [make compiler warnings in lib and conv errors])])
AS_IF([test "x$enable_strict" = xyes], [STRICT_CFLAGS=-Werror])
AC_SUBST([STRICT_CFLAGS])

# Without this, position-independent code may not inline a function that is not static.
usual_cflags=$CFLAGS
CFLAGS="$CFLAGS -Werror -fno-semantic-interposition"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([int x;])], [AC_SUBST([PIC_CFLAGS], [-fno-semantic-interposition])])
CFLAGS=$usual_cflags

AM_CONDITIONAL([STATIC_LIBRARY], [test "x$enable_static" = xyes])
AM_CONDITIONAL([NATIVE], [test "x$cross_compiling" != xyes])

AC_CONFIG_FILES([Makefile lib/marcwalk.pc])
AC_OUTPUT
