ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(top_srcdir) $(GSL_CFLAGS)
AM_CFLAGS = $(ADQ_CFLAGS) -Wall -Wextra

AM_FCFLAGS = $(ADQ_FCFLAGS)

EXTRA_DIST = quickstart
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)
check_PROGRAMS =
lib_LTLIBRARIES =
noinst_LTLIBRARIES =
pkginclude_HEADERS =
pkgconfig_DATA =
TESTS =

include gsl_adq/local.mk
include gsl_adq/bindings/local.mk
include tests/local.mk
include tests/bench/local.mk
include doc/local.mk
