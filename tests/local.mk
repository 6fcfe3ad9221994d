LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) \
  $(top_srcdir)/build-aux/tap-driver.sh
TEST_EXTENSIONS = .sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = $(SHELL)

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_SOURCES = tests/tap.c tests/tap.h \
  tests/support.c tests/support.h tests/exact.c tests/exact.h \
  tests/families.c tests/families.h tests/intervals.c tests/intervals.h
LDADD = tests/libsupport.la libcore.la
AM_DEFAULT_SOURCE_EXT = .c

test_programs = \
  tests/paper \
  tests/laws \
  tests/kernels \
  tests/arguments \
  tests/endings \
  tests/threads \
  tests/hard

if HAVE_WRAP
test_programs += tests/memory
tests_memory_LDFLAGS = $(WRAP_LDFLAGS)
endif

check_PROGRAMS += $(test_programs)
TESTS += $(test_programs)

.PHONY: check-programs
check-programs: all $(check_PROGRAMS)
