AC_PREREQ([2.69])
AC_INIT([marcwalk], [0.1.0])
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

PKG_CHECK_MODULES([DEPS], [libxml-2.0 yaz libutf8proc zlib])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
    [AC_MSG_WARN([cmocka is missing, so "make check" will not build])])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv is required])])

AC_ARG_ENABLE([strict],
    [AS_HELP_STRING([--enable-strict], [make compiler warnings in lib and conv errors])])
AS_IF([test "x$enable_strict" = xyes], [STRICT_CFLAGS=-Werror])
AC_SUBST([STRICT_CFLAGS])
AC_ARG_ENABLE([routines],
    [AS_HELP_STRING([--disable-routines], [interpret the stock tables too: builds sooner, runs slower])])
mw_routines=yes
AS_IF([test "x$enable_routines" = xno || test "x$cross_compiling" = xyes], [mw_routines=no])
AM_CONDITIONAL([ROUTINES], [test "$mw_routines" = yes])

dnl GCC makes faster code once it has seen it run. That takes two more compilations, which a build
dnl for debugging is spared.
AC_CACHE_CHECK([whether the code can be trained], [mw_cv_training], [
    mw_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror -flto=auto -fprofile-generate -fprofile-partial-training -dumpbase ./conftest"
    AC_LINK_IFELSE([AC_LANG_SOURCE([[
#if !defined __OPTIMIZE__ || defined __SANITIZE_ADDRESS__ || defined __SANITIZE_THREAD__
#error
#endif
int main(void) { return 0; }]])], [mw_cv_training=yes], [mw_cv_training=no])
    CFLAGS=$mw_cflags])
AM_CONDITIONAL([TRAINING], [test "$mw_routines$mw_cv_training" = yesyes])
AM_CONDITIONAL([WHOLE_COMMAND], [test "$mw_routines$mw_cv_training$enable_static" = yesyesyes])
AM_CONDITIONAL([STATIC_LIBRARY], [test "x$enable_static" = xyes])
AM_CONDITIONAL([NATIVE], [test "x$cross_compiling" != xyes])

AC_CONFIG_FILES([Makefile lib/marcwalk.pc])
AC_OUTPUT
