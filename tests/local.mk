LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) \
  $(top_srcdir)/build-aux/tap-driver.sh
TEST_EXTENSIONS = .sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = $(SHELL)

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_SOURCES = tests/tap.c tests/tap.h \
  tests/support.c tests/support.h tests/exact.c tests/exact.h \
  tests/families.c tests/families.h tests/family_parts.h \
  tests/further_families.c tests/intervals.c tests/intervals.h \
  tests/routines.c tests/routines.h tests/field.c tests/field.h \
  tests/sums.c tests/sums.h tests/sums_exact.c tests/cuts.c tests/cuts.h \
  tests/high_families.c tests/front_families.c
LDADD = tests/libsupport.la libcore.la
AM_DEFAULT_SOURCE_EXT = .c

test_programs = \
  tests/paper \
  tests/laws \
  tests/kernels \
  tests/arguments \
  tests/endings \
  tests/threads \
  tests/races \
  tests/hard \
  tests/slivers \
  tests/mixtures \
  tests/mended \
  tests/finders \
  tests/estimator \
  tests/whole_runs \
  tests/meshes \
  tests/shapes \
  tests/awkward \
  tests/regions \
  tests/cut_cells \
  tests/cross \
  tests/fronts \
  tests/moments \
  tests/storage \
  tests/stand_ins \
  tests/real_programs \
  tests/first_pass \
  tests/manners
tests_races_LDFLAGS = -pthread
tests_manners_LDFLAGS = -pthread

if HAVE_WRAP
test_programs += tests/memory tests/escapes
tests_memory_LDFLAGS = $(WRAP_LDFLAGS)
tests_escapes_LDFLAGS = $(WRAP_LDFLAGS) -Wl,--wrap=free -pthread
endif

check_PROGRAMS += $(test_programs)
TESTS += $(test_programs)

AM_TESTS_ENVIRONMENT = export MPIEXEC='$(MPIEXEC)' $(python_in_tree);
test_scripts = tests/diamond.sh tests/examples.sh tests/exports.sh tests/mpi.sh \
  tests/fortran.sh tests/python.sh
check_PROGRAMS += tests/write_exports
TESTS += $(test_scripts)
EXTRA_DIST += $(test_scripts) tests/tap.sh tests/mpi_env.sh tests/exports.py \
  tests/exception.cc tests/fuzz_rule.c tests/data/version1.adq \
  tests/data/version2.adq tests/python tests/fortran.f90

if HAVE_FORTRAN
check_PROGRAMS += tests/fortran
tests_fortran_SOURCES = tests/fortran.f90
tests_fortran_LDADD = $(fortran_libs)
tests/fortran.$(OBJEXT): $(fortran_module)
endif

if HAVE_MPI
if HAVE_WRAP
check_PROGRAMS += tests/mpi_ranks
tests_mpi_ranks_SOURCES = tests/mpi_ranks.c gsl_adq/mpi/mpi.c
tests_mpi_ranks_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
tests_mpi_ranks_LDADD = $(LDADD) $(MPI_LIBS)
tests_mpi_ranks_LDFLAGS = -Wl,--wrap=realloc
endif
endif

.PHONY: check-programs
check-programs: all $(check_PROGRAMS)

# Needs clang.  What it finds is left in the build directory.
FUZZ_SECONDS = 300
CLEANFILES += tests/fuzz_rule
.PHONY: fuzz
fuzz: $(nodist_libcore_la_SOURCES)
	sources=; for file in $(libcore_la_SOURCES) tests/fuzz_rule.c; do \
	  case $$file in *.c) sources="$$sources $(srcdir)/$$file" ;; esac; done; \
	clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	  $(AM_CPPFLAGS) $$sources $(nodist_libcore_la_SOURCES) $(GSL_LIBS) \
	  -o tests/fuzz_rule
	$(MKDIR_P) tests/corpus
	tests/fuzz_rule -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=10 \
	  -malloc_limit_mb=16 -use_value_profile=1 tests/corpus $(srcdir)/tests/data
